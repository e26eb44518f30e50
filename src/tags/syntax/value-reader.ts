import { InputError } from '../../base/errors.js';
import { limits } from '../../model/limits.js';
import { CLOSERS, KEY, matchAt, skipBrackets, syntaxError } from './lexical.js';

/** The values between two brackets, or after a bare tag. */
export interface Values<Value> {
  positional: Value[];
  named: [string, Value][];
  /** The offset after the last thing read. */
  end: number;
}

// Quotation marks, including the typographic ones that word processors and input methods insert.
export const QUOTES: Record<string, string> = {
  "'": "'",
  '"': '"',
  '`': '`',
  '‘': "’'",
  '’': "’'",
  '“': '”"',
  '”': '”"',
  '„': '“”',
};
export const COMMAS = ',，、';
export const ANY_CLOSER = ')）]}';

const AFTER_QUOTED_KEY = /\s*(?:=>|[=＝:：])/y;
/** PHP's way to name a class, `Role::class`, with or without its namespace. */
const PHP_CLASS = /^\\?(?:\w+\\)*(\w+)::class$/;
export const SPACE = /\s/;

export function toScalar(text: string): string | number | boolean {
  if (text === 'true' || text === 'false') return text === 'true';
  return text.length < 20 && /^-?\d/.test(text) && String(Number(text)) === text
    ? Number(text)
    : text;
}

export function unescapeCommentEnd(text: string): string {
  return text.includes('*\\/') ? text.replaceAll('*\\/', '*/') : text;
}

/** Reads lists of values. A subclass says what one value is: tags and code differ in that. */
export abstract class ValueReader<Value> {
  protected at = 0;

  constructor(
    protected readonly text: string,
    protected depth = 0,
  ) {}

  /** Reads one value, with its key. What it returns is handed to the next call as `continues`. */
  protected abstract item(result: Values<Value>, bare: boolean, continues: boolean): boolean;

  /** Whether an unquoted value that began at `start` goes on past a comma. */
  protected abstract takesComma(start: number, comma: number): boolean;

  protected get keyPattern(): RegExp {
    return KEY;
  }

  /** Reads from an opening bracket to its closing one. */
  bracketed(): Values<Value> {
    const opener = this.text[this.at++]!;
    const closers = CLOSERS[opener]!;
    if (++this.depth > limits.argumentDepth) {
      throw new InputError(
        'limit',
        'These arguments are nested more than 32 deep, which is the limit.',
        'Flatten them.',
      );
    }
    const result: Values<Value> = { positional: [], named: [], end: 0 };
    for (let continues = false; ;) {
      this.skipSeparators();
      const char = this.text[this.at];
      if (char === undefined) {
        throw syntaxError(
          `This "${opener}" is never closed.`,
          `Add the "${closers[0]}", and check the quotes before it.`,
        );
      }
      if (closers.includes(char)) break;
      if (ANY_CLOSER.includes(char))
        throw syntaxError(`A "${char}" closes a "${opener}".`, `Write "${closers[0]}".`);
      continues = this.item(result, false, continues);
      this.skipSpace();
      const next = this.text[this.at];
      if (next !== undefined && !(COMMAS + ANY_CLOSER).includes(next) && !this.#atKey()) {
        throw syntaxError(
          `A comma is missing before ${this.text.slice(this.at, this.at + 20).split('\n')[0]}`,
          "Separate values with commas. Write a quote inside the same quotes as \\'.",
        );
      }
    }
    this.depth--;
    result.end = ++this.at;
    return result;
  }

  #atKey(): boolean {
    const start = this.at;
    const found = this.key() !== undefined;
    this.at = start;
    return found;
  }

  protected key(): string | undefined {
    const start = this.at;
    if (QUOTES[this.text[start] ?? '']) {
      const key = this.quoted();
      const separator = matchAt(AFTER_QUOTED_KEY, this.text, this.at);
      this.at = separator ? this.at + separator[0].length : start;
      return separator ? key : undefined;
    }
    const key = matchAt(this.keyPattern, this.text, start);
    if (key) this.at += key[0].length;
    return key?.[1];
  }

  protected quoted(): string {
    const { text } = this;
    const opener = text[this.at]!;
    const closers = QUOTES[opener]!;
    let value = '';
    let from = this.at + 1;
    for (let at = from; at < text.length; at++) {
      const char = text[at]!;
      if (char === '\\') {
        if (closers.includes(text[++at] ?? '\\')) {
          value += text.slice(from, at - 1);
          from = at;
        }
      } else if (closers.includes(char)) {
        this.at = at + 1;
        return unescapeCommentEnd(value + text.slice(from, at)).replaceAll('\n', ' ');
      }
    }
    const curly = /[’”]/.exec(text.slice(this.at))?.[0];
    throw syntaxError(
      `The quote ${opener} is never closed.`,
      curly
        ? `Replace the curly quote ${curly} with ${closers[0]}.`
        : `Add the closing ${closers[0]}.`,
    );
  }

  protected word(bare: boolean): string {
    const { text } = this;
    const start = this.at;
    let at = start;
    while (at < text.length) {
      const char = text[at]!;
      if (char === '\\') at += 2;
      else if (CLOSERS[char]) at = skipBrackets(text, at);
      else if (ANY_CLOSER.includes(char) && (!bare || at > start)) break;
      else if (COMMAS.includes(char)) {
        if (!this.takesComma(start, at)) break;
        at++;
      } else if (SPACE.test(char)) {
        if (bare || matchAt(KEY, text, at + 1)?.[2] === '=') break;
        at++;
      } else at++;
    }
    this.at = Math.min(at, text.length);
    return unescapeCommentEnd(text.slice(start, at).trim()).replace(PHP_CLASS, '$1');
  }

  protected skipSpace(): void {
    while (SPACE.test(this.text[this.at] ?? '')) this.at++;
  }

  /** Returns whether there was a comma. */
  protected skipSeparators(): boolean {
    let comma = false;
    for (this.skipSpace(); COMMAS.includes(this.text[this.at] ?? '.'); this.skipSpace()) {
      comma = true;
      this.at++;
    }
    return comma;
  }
}

export function mixedValues(): InputError {
  return syntaxError(
    'These brackets hold values both with and without keys.',
    'Write a list or a map.',
  );
}
