import { InputError } from '../../base/errors.js';

/* The small rules that the argument reader and the list splitter share. */

export const CLOSERS: Record<string, string> = { '(': ')）', '（': ')）', '[': ']', '{': '}' };

export const KEY = /([\p{L}_$][\p{L}\p{N}_$.-]*)\s*([=＝](?![=>])|：|:(?=[\s'"“‘[]))/uy;

/** `{@link Role.Admin}`. */
export const LINK = /\{@link(?:code|plain)?\s+([\p{ID_Continue}$.]+)\s*\}/uy;

/** `throttle:5,60`: after a name and a colon, a comma with no space goes on with the arguments. */
const COLON_ARGUMENTS = /^[\p{L}_$][\p{L}\p{N}_$.-]*:/u;

export function syntaxError(message: string, hint: string): InputError {
  return new InputError('tag-syntax', message, hint);
}

export function matchAt(regex: RegExp, text: string, at: number): RegExpExecArray | null {
  regex.lastIndex = at;
  return regex.exec(text);
}

export function goesOnAfterComma(text: string, start: number, comma: number): boolean {
  const next = text[comma + 1];
  if (text[comma] !== ',' || next === undefined || /\s/.test(next) || next === '/') return false;
  return (
    COLON_ARGUMENTS.test(text.slice(start, Math.min(comma, start + 200)).trimStart()) &&
    matchAt(KEY, text, comma + 1)?.[2] !== '='
  );
}

/** The offset after the bracket that closes the one at `at`; past the text's end if none does. */
export function skipBrackets(text: string, at: number): number {
  const closers = CLOSERS[text[at]!]!;
  for (let depth = 0; at < text.length; at++) {
    const char = text[at]!;
    if (char === '\\') at++;
    else if (CLOSERS[char] === closers) depth++;
    else if (closers.includes(char) && --depth === 0) return at + 1;
    else if ((char === "'" || char === '"') && /[\s,([{=:]/.test(text[at - 1]!)) {
      const close = text.indexOf(char, at + 1);
      if (close > 0 && /[\s,)\]}=:]/.test(text[close + 1] ?? '')) at = close;
    }
  }
  return text.length + 1;
}
