import { InputError } from '../../base/errors.js';
import { limits } from '../../model/limits.js';
import { parseMethods } from '../../model/methods.js';
import type { Literal } from '../../model/route.js';
import { CLOSERS, goesOnAfterComma, KEY, matchAt, skipBrackets, syntaxError } from './lexical.js';
import { flatten } from './lists.js';

/** The values of one tag, before its keys are checked. */
export interface RawArguments {
  positional: Literal[];
  named: [string, Literal][];
  /** The offset after the last thing read. */
  end: number;
}

// Word processors and input methods put these in place of the ASCII ones.
const QUOTES: Record<string, string> = {
  "'": "'",
  '"': '"',
  '`': '`',
  '‘': "’'",
  '’': "’'",
  '“': '”"',
  '”': '”"',
  '„': '“”',
};
const COMMAS = ',，、';
const ANY_CLOSER = ')）]}';

const TIGHT_KEY = /([\p{L}_$][\p{L}\p{N}_$.-]*)\s*([=:])/uy;
const AFTER_QUOTED_KEY = /\s*[=＝:：]/y;
const SPACE = /\s/;
const PROSE_MARK = /(?:[-–—#]+(?:\s|$)|\/\/\s)/y;

function toScalar(text: string): Literal {
  if (text === 'true' || text === 'false') return text === 'true';
  return text.length < 20 && /^-?\d/.test(text) && String(Number(text)) === text
    ? Number(text)
    : text;
}

function unescapeCommentEnd(text: string): string {
  return text.includes('*\\/') ? text.replaceAll('*\\/', '*/') : text;
}

class Reader {
  at = 0;
  /** Whether the last value had no quotes or brackets around it. */
  #unquoted = false;
  #depth = 0;

  /** `asCode` reads values as a JavaScript programmer means them: `{max:5}` is a map, `null` null. */
  constructor(
    private readonly text: string,
    private readonly asCode = false,
  ) {}

  /** Reads from an opening bracket to its closing one. */
  bracketed(): RawArguments {
    const opener = this.text[this.at++]!;
    const closers = CLOSERS[opener]!;
    if (++this.#depth > limits.argumentDepth) {
      throw new InputError(
        'limit',
        'These arguments are nested more than 32 deep, which is the limit.',
        'Flatten them.',
      );
    }
    const result: RawArguments = { positional: [], named: [], end: 0 };
    for (let continues = false; ;) {
      this.#skipSeparators();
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
      continues = this.#item(result, false, continues);
      this.#skipSpace();
      const next = this.text[this.at];
      if (next !== undefined && !(COMMAS + ANY_CLOSER).includes(next) && !this.#atKey()) {
        throw syntaxError(
          `A comma is missing before ${this.text.slice(this.at, this.at + 20).split('\n')[0]}`,
          "Separate values with commas. Write a quote inside the same quotes as \\'.",
        );
      }
    }
    this.#depth--;
    result.end = ++this.at;
    return result;
  }

  /** Reads values that have no brackets around them, up to the prose that follows. */
  bare(syntax: string, isKey: (name: string) => boolean): RawArguments {
    const result: RawArguments = { positional: [], named: [], end: 0 };
    for (let continues = false, first = true; ; first = false) {
      const afterComma = this.#skipSeparators();
      if (this.at >= this.text.length || matchAt(PROSE_MARK, this.text, this.at)) break;
      if (!first && !afterComma && syntax === 'list' && !this.#listGoesOn(result, isKey)) break;
      continues = this.#item(result, true, continues && afterComma);
      const next = this.text[this.at];
      if (next !== undefined && !SPACE.test(next) && !COMMAS.includes(next)) {
        throw syntaxError(
          `The "${next}" in ${this.text.trim()} is out of place.`,
          'Put the value in quotes.',
        );
      }
      result.end = this.at;
    }
    return result;
  }

  /** Without a comma, only a key, a method or a path goes on: `GET /users name=users`. */
  #listGoesOn(result: RawArguments, isKey: (name: string) => boolean): boolean {
    const key = matchAt(KEY, this.text, this.at);
    if (key) return key[2] === '=' || isKey(key[1]!);
    const word = /^\S+/.exec(this.text.slice(this.at, this.at + 200))![0];
    if (/^['"]?\//.test(word) || (word === word.toUpperCase() && parseMethods(word))) return true;
    return (
      result.named.length === 0 && flatten(result.positional).every((value) => parseMethods(value))
    );
  }

  /**
   * Reads one value, with its key. An unquoted value after an unquoted `key=value` joins that key's
   * list, as in `only=index, show`. Returns whether the next value may do so.
   */
  #item(result: RawArguments, bare: boolean, continues: boolean): boolean {
    const key = this.#key();
    if (key !== undefined) this.#skipSpace();
    const value = this.#value(bare);
    const last = result.named.at(-1);
    if (key !== undefined) result.named.push([key, value]);
    else if (continues && last && this.#unquoted && !this.asCode) {
      if (Array.isArray(last[1])) last[1].push(value);
      else last[1] = [last[1], value];
    } else {
      result.positional.push(value);
      return false;
    }
    return this.#unquoted;
  }

  #atKey(): boolean {
    const start = this.at;
    const found = this.#key() !== undefined;
    this.at = start;
    return found;
  }

  #key(): string | undefined {
    const start = this.at;
    if (QUOTES[this.text[start] ?? '']) {
      const key = this.#quoted();
      const separator = matchAt(AFTER_QUOTED_KEY, this.text, this.at);
      this.at = separator ? this.at + separator[0].length : start;
      return separator ? key : undefined;
    }
    const key = matchAt(this.asCode && this.#depth > 1 ? TIGHT_KEY : KEY, this.text, start);
    if (key) this.at += key[0].length;
    return key?.[1];
  }

  #value(bare: boolean): Literal {
    const char = this.text[this.at] ?? '';
    let value: Literal;
    if (QUOTES[char]) value = this.#quoted();
    else if ((char === '[' || char === '{') && this.#isCollection(bare)) value = this.#collection();
    else {
      this.#unquoted = true;
      const word = this.#word(bare);
      return this.asCode && word === 'null' ? null : toScalar(word);
    }
    this.#unquoted = false;
    return value;
  }

  #quoted(): string {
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

  /** `{id}/edit` is a path and `[a-z]+` a pattern, but `{id: 1}` is a map and `[a, b]` a list. */
  #isCollection(bare: boolean): boolean {
    const { text } = this;
    const end = skipBrackets(text, this.at);
    if (this.asCode || end > text.length) return true;
    const after = text[end];
    if (after !== undefined && !(COMMAS + ANY_CLOSER).includes(after) && !SPACE.test(after))
      return false;
    const inside = text.slice(this.at + 1, end - 1);
    if (text[this.at] === '[')
      return !inside.startsWith('/') || inside.includes(',') || (!bare && !/[{:]/.test(inside));
    if (/^\s*\*?[\p{L}_$][\p{L}\p{N}_$-]*[?*+]?(?::[^\s'"“‘]|<|\s*$)/u.test(inside)) return false;
    return !/^[/.:]|^[A-Z]+\|/.test(inside);
  }

  #collection(): Literal {
    const isBraces = this.text[this.at] === '{';
    const { positional, named } = this.bracketed();
    if (named.length === 0) return isBraces && positional.length === 0 ? {} : positional;
    if (positional.length > 0) {
      throw syntaxError(
        'These brackets hold values both with and without keys.',
        'Write a list or a map.',
      );
    }
    return Object.fromEntries(named);
  }

  #word(bare: boolean): string {
    const { text } = this;
    const start = this.at;
    let at = start;
    while (at < text.length) {
      const char = text[at]!;
      if (char === '\\') at += 2;
      else if (CLOSERS[char]) at = skipBrackets(text, at);
      else if (ANY_CLOSER.includes(char) && (!bare || at > start)) break;
      else if (COMMAS.includes(char)) {
        if (this.asCode || !goesOnAfterComma(text, start, at)) break;
        at++;
      } else if (SPACE.test(char)) {
        if (bare || matchAt(KEY, text, at + 1)?.[2] === '=') break;
        at++;
      } else at++;
    }
    this.at = Math.min(at, text.length);
    return unescapeCommentEnd(text.slice(start, at).trim());
  }

  #skipSpace(): void {
    while (SPACE.test(this.text[this.at] ?? '')) this.at++;
  }

  /** Returns whether there was a comma. */
  #skipSeparators(): boolean {
    let comma = false;
    for (this.#skipSpace(); COMMAS.includes(this.text[this.at] ?? '.'); this.#skipSpace()) {
      comma = true;
      this.at++;
    }
    return comma;
  }
}

/** Reads `(…)`, `{…}` or `[…]` from the start of `text`. */
export function parseBracketed(text: string): RawArguments {
  return new Reader(text).bracketed();
}

export function parseBare(
  text: string,
  syntax: string,
  isKey: (name: string) => boolean,
): RawArguments {
  // Most tags hold one path and nothing else.
  if (/^\/[\w/.-]*(?:(?:\{\w+\}|:\w)[\w/.-]*)?$/.test(text))
    return { positional: [text], named: [], end: text.length };
  return new Reader(text).bare(syntax, isKey);
}

/** Reads the text of a tag such as `@des`, which is split only by its quotes. */
export function parseText(text: string, bracketed: boolean): RawArguments {
  if (!bracketed) {
    const [, , quoted] = /^(['"])((?:(?!\1).)*)\1$/s.exec(text) ?? [];
    return {
      positional: text ? [unescapeCommentEnd(quoted ?? text)] : [],
      named: [],
      end: text.length,
    };
  }
  const end = skipBrackets(text, 0);
  if (end > text.length || QUOTES[text.slice(1).trimStart()[0] ?? '']) return parseBracketed(text);
  return {
    ...parseText(
      text
        .slice(1, end - 1)
        .trim()
        .replaceAll('\n', ' '),
      false,
    ),
    end,
  };
}

/** Reads the arguments of `throttle(5, 60)`. Values with keys become one last object. */
export function parseLiterals(text: string): Literal[] {
  const { positional, named, end } = new Reader(text, true).bracketed();
  if (end < text.length)
    throw syntaxError(
      `"${text.slice(end)}" follows ${text.slice(0, end)}.`,
      'Separate names with commas.',
    );
  return named.length > 0 ? [...positional, Object.fromEntries(named)] : positional;
}
