import { encodingOf } from '../../text/decode.js';

/** A file's text with its line ends as they are, and the way back to bytes of the same kind. */
export interface Editable {
  text: string;
  encode: (text: string) => Buffer;
}

export function decodeForEditing(bytes: Buffer): Editable {
  const encoding = encodingOf(bytes);
  const isLegacy = encoding === 'utf-8' && !Buffer.from(bytes.toString()).equals(bytes);
  // Latin-1 gives each byte a character of its own, so any legacy encoding survives it.
  const name = isLegacy ? 'latin1' : encoding === 'utf-8' ? 'utf8' : 'utf16le';
  const ordered = (buffer: Buffer): Buffer =>
    encoding === 'utf-16be' && buffer.length % 2 === 0 ? Buffer.from(buffer).swap16() : buffer;
  const whole = ordered(bytes).toString(name);
  const mark = /^\uFEFF*/.exec(whole)![0];
  return {
    text: whole.slice(mark.length),
    encode: (text) => ordered(Buffer.from(mark + text, name)),
  };
}
