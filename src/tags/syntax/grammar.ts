import type { Literal } from '../../model/expression.js';
import { isCommonMethod, readsAsMethod } from '../../model/methods.js';
import { goesOnAfterComma, KEY, LINK, matchAt, skipBrackets, syntaxError } from './lexical.js';
import { flatten } from './lists.js';
import {
  ANY_CLOSER,
  COMMAS,
  mixedValues,
  QUOTES,
  SPACE,
  toScalar,
  unescapeCommentEnd,
  ValueReader,
  type Values,
} from './value-reader.js';

/** The values of one tag, before its keys are checked. */
export type RawArguments = Values<Literal>;

const PROSE_MARK = /(?:[-–—#]+(?:\s|$)|\/\/\s)/y;

class Reader extends ValueReader<Literal> {
  /** Whether the last value had no quotes or brackets around it. */
  #unquoted = false;

  /** Reads values that have no brackets around them, up to the prose that follows. */
  bare(syntax: string, isKey: (name: string) => boolean): RawArguments {
    const result: RawArguments = { positional: [], named: [], end: 0 };
    for (let continues = false, first = true; ; first = false) {
      const afterComma = this.skipSeparators();
      if (this.at >= this.text.length || matchAt(PROSE_MARK, this.text, this.at)) break;
      if (!first && !afterComma && syntax === 'list' && !this.#listGoesOn(result, isKey)) break;
      continues = this.item(result, true, continues && afterComma);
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

  /**
   * Whether another value follows without a comma. Only a key, a method or a path may:
   * `GET /users name=users`.
   */
  #listGoesOn(result: RawArguments, isKey: (name: string) => boolean): boolean {
    const key = matchAt(KEY, this.text, this.at);
    if (key) return key[2] === '=' || isKey(key[1]!);
    const word = /^\S+/.exec(this.text.slice(this.at, this.at + 200))![0];
    if (/^['"]?\//.test(word) || (word === word.toUpperCase() && isCommonMethod(word))) return true;
    return result.named.length === 0 && flatten(result.positional).every(readsAsMethod);
  }

  /**
   * Reads one value, with its key. An unquoted value after an unquoted `key=value` joins that key's
   * list, as in `only=index, show`. Returns whether the next value may do so.
   */
  protected item(result: RawArguments, bare: boolean, continues: boolean): boolean {
    const key = this.key();
    if (key !== undefined) this.skipSpace();
    const value = this.#value(bare);
    const last = result.named.at(-1);
    if (key !== undefined) result.named.push([key, value]);
    else if (continues && last && this.#unquoted) {
      if (Array.isArray(last[1])) last[1].push(value);
      else last[1] = [last[1], value];
    } else {
      result.positional.push(value);
      return false;
    }
    return this.#unquoted;
  }

  #value(bare: boolean): Literal {
    const char = this.text[this.at] ?? '';
    let value: Literal;
    if (QUOTES[char]) value = this.quoted();
    else if ((char === '[' || char === '{') && this.#isCollection(bare)) value = this.#collection();
    else {
      this.#unquoted = true;
      return toScalar(this.word(bare));
    }
    this.#unquoted = false;
    return value;
  }

  /** `{id}/edit` is a path and `[a-z]+` a pattern, but `{id: 1}` is a map and `[a, b]` a list. */
  #isCollection(bare: boolean): boolean {
    const { text } = this;
    const end = skipBrackets(text, this.at);
    if (end > text.length) return true;
    const after = text[end];
    if (after !== undefined && !(COMMAS + ANY_CLOSER).includes(after) && !SPACE.test(after))
      return false;
    if (matchAt(LINK, text, this.at)) return false;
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
    if (positional.length > 0) throw mixedValues();
    return Object.fromEntries(named);
  }

  protected takesComma(start: number, comma: number): boolean {
    return goesOnAfterComma(this.text, start, comma);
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
