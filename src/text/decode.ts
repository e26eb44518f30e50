import { isAscii } from 'node:buffer';
import { InputError } from '../base/errors.js';

export interface Decoded {
  text: string;
  /** Some bytes were not UTF-8, and stand in the text as U+FFFD. */
  lossy: boolean;
}

/** Reads UTF-8 or UTF-16, with or without a BOM. Every line end becomes `\n`. */
export function decode(bytes: Buffer): Decoded {
  const encoding = encodingOf(bytes);
  let text =
    encoding === 'utf-8'
      ? bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8')
      : new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  const lossy = encoding === 'utf-8' && text.includes('\uFFFD') && !Buffer.from(text).equals(bytes);
  while (text.startsWith('\uFEFF')) text = text.slice(1);
  if (text.includes('\r')) text = text.replace(/\r+\n|\r/g, '\n');
  // DOS editors end a file with Ctrl-Z.
  return { text: text.endsWith('\x1a') ? text.slice(0, -1) : text, lossy };
}

export function encodingOf(bytes: Buffer): string {
  const [first, second, third, fourth] = bytes;
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) {
    throw new InputError('encoding', 'This file is UTF-32 or is not text.', 'Save it as UTF-8.');
  }
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}
