import { InputError } from '../model/problem.js';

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
      ? bytes.toString('utf8')
      : new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  const lossy = encoding === 'utf-8' && text.includes('\uFFFD') && !Buffer.from(text).equals(bytes);
  while (text.startsWith('\uFEFF')) text = text.slice(1);
  if (text.includes('\r')) text = text.replace(/\r+\n|\r/g, '\n');
  // DOS editors end a file with Ctrl-Z.
  return { text: text.endsWith('\x1a') ? text.slice(0, -1) : text, lossy };
}

function encodingOf(bytes: Buffer): string {
  const [first, second, third, fourth] = bytes;
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) {
    throw new InputError('encoding', 'This file is UTF-32 or is not text.', 'Save it as UTF-8.');
  }
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}

// Control characters, line separators, bidirectional overrides and lone surrogates.
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Spells out, as `\uXXXX`, every character that could end a line or steer a terminal. */
export function printable(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text.replace(UNPRINTABLE, (char) => `\\u${codeOf(char).toLowerCase()}`);
}

/** A character's code point, as at least four hexadecimal digits. */
export function codeOf(char: string): string {
  return (char.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
}

/** Turns offsets in a text into lines and columns. */
export function locator(text: string): (offset: number) => { line: number; column: number } {
  const starts = [0];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  return (offset) => {
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low]! + 1 };
  };
}
