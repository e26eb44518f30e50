import { InputError } from '../../base/errors.js';
import type { Operator, Suffix, Tree } from '../../model/expression.js';
import { limits } from '../../model/limits.js';
import { KEY, LINK, matchAt, syntaxError } from './lexical.js';
import {
  mixedValues,
  QUOTES,
  toScalar,
  unescapeCommentEnd,
  ValueReader,
  type Values,
} from './value-reader.js';

/* Reads the arguments of a middleware as code. What their names mean is decided by the table. */

export interface Name {
  kind: 'name';
  name: string;
  /** It was written as `{@link name}`. */
  isLink?: true;
}

/** A value without quotes. It is text, unless `code` is there and its names can be resolved. */
export interface Word {
  kind: 'word';
  text: string;
  code?: Written;
  /** It stood in backticks, and has a `${…}`. */
  isTemplate?: true;
}

/** `{ a, b }` is a list of words, or a map if they are references. */
export interface Shorthand {
  kind: 'shorthand';
  words: Word[];
}

export type WrittenLeaf = Name | Word | Shorthand;
export type Written = Tree<WrittenLeaf>;

const NAME = /[\p{ID_Start}_$][\p{ID_Continue}$]*/uy;
const NUMBER =
  /-?(?:0x[\da-f]+|(?:(?:0|[1-9](?:_?\d)*)(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?)(?![\w$.])/iy;
const REGEX = /\/((?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+)\/([gimsuy]*)(?=\s*(?:[,)\]}]|$))/y;
const TIGHT_KEY = /([\p{L}_$][\p{L}\p{N}_$.-]*)\s*(=(?![=>])|:(?!:))/uy;
/** A key of a map. It may be an HTTP status too: `{ 200: User, 4xx: Problem }`. */
const MAP_KEY = /([\p{L}\p{N}_$][\p{L}\p{N}_$.-]*)\s*(=(?![=>])|:)/uy;
const OPERATOR = /\s*(\*\*|[-+*/%])\s*/y;
const MEMBER = new RegExp(
  String.raw`\s*\.\s*(${NAME.source})|\[\s*(?:'([^'\\]*)'|"([^"\\]*)"|(\d+))\s*\]`,
  'uy',
);

/** Reads one unquoted value. Each method gives undefined where the text is not code. */
class WordReader {
  at = 0;

  constructor(
    private readonly text: string,
    private readonly depth: number,
  ) {}

  #take(regex: RegExp): RegExpExecArray | null {
    const match = matchAt(regex, this.text, this.at);
    this.at += match?.[0].length ?? 0;
    return match;
  }

  whole(): Written | undefined {
    const regex = matchAt(REGEX, this.text, 0);
    if (regex?.[0] === this.text) return toRegex(regex[1]!, regex[2]!);
    const isSpread = this.#take(/\.\.\./y) !== null;
    const code = this.#arithmetic(this.depth);
    if (this.at < this.text.length) return undefined;
    return code && isSpread ? { kind: 'spread', of: code } : code;
  }

  #arithmetic(depth: number): Written | undefined {
    const operands: Written[] = [];
    const operators: Operator[] = [];
    for (;;) {
      const operand = this.#operand(depth);
      if (!operand) return undefined;
      operands.push(operand);
      const operator = this.#take(OPERATOR)?.[1];
      if (operator === undefined) break;
      operators.push(operator as Operator);
    }
    return operands.length > 1 ? { kind: 'arithmetic', operands, operators } : operands[0];
  }

  #operand(depth: number): Written | undefined {
    if (depth < limits.argumentDepth && this.#take(/\(\s*/y)) {
      const inner = this.#arithmetic(depth + 1);
      return this.#take(/\s*\)/y) && inner?.kind === 'arithmetic' ? inner : undefined;
    }
    const number = this.#take(NUMBER)?.[0];
    if (number !== undefined) {
      const size = Number(number.replace(/^-|_/g, ''));
      // A long run of digits is an id, which a number would round.
      const isExact = /[.e]/i.test(number) ? Number.isFinite(size) : Number.isSafeInteger(size);
      return isExact ? { kind: 'value', value: number[0] === '-' ? -size : size } : undefined;
    }
    const linked = this.#take(LINK)?.[1];
    const [name, ...members] = (linked ?? this.#take(NAME)?.[0])?.split('.') ?? [];
    if (name === undefined) return undefined;
    if (name === 'undefined' || name === 'Infinity') return { kind: 'constant', name };
    const head: Name = { kind: 'name', name, isLink: linked === undefined ? undefined : true };
    const suffixes = [...members.map((member) => ({ member })), ...this.suffixes()];
    return suffixes.length > 0 ? { kind: 'chain', head, suffixes } : head;
  }

  suffixes(): Suffix<WrittenLeaf>[] {
    const suffixes: Suffix<WrittenLeaf>[] = [];
    for (;;) {
      const member = this.#take(MEMBER)?.slice(1).find(isGiven);
      if (member !== undefined) suffixes.push({ member });
      else if (/[(（]/.test(this.text[this.at] ?? '')) {
        const { args, end } = new ArgumentReader(this.text.slice(this.at), this.depth).call();
        suffixes.push({ args });
        this.at += end;
      } else return suffixes;
    }
  }
}

const isGiven = (group: string | undefined): boolean => group !== undefined;

function toRegex(source: string, flags: string): Written | undefined {
  try {
    new RegExp(source, flags);
    return { kind: 'regex', source, flags };
  } catch {
    return undefined;
  }
}

function toWord(text: string, depth: number): Word {
  try {
    return { kind: 'word', text, code: new WordReader(text, depth).whole() };
  } catch (error) {
    if (!(error instanceof InputError) || error.code === 'limit') throw error;
    return { kind: 'word', text };
  }
}

const isName = (item: Written): item is Word => item.kind === 'word' && item.code?.kind === 'name';

/** Reads values as a JavaScript programmer means them: `{max:5}` is a map, and `null` is null. */
class ArgumentReader extends ValueReader<Written> {
  readonly #top = this.depth + 1;
  readonly #brackets: string[] = [];

  /**
   * Reads a call's arguments. Those with keys become one trailing map: `(5, per='ip')` is
   * `5, { per: 'ip' }`.
   */
  call(): { args: Written[]; end: number } {
    const { positional, named: entries, end } = this.bracketed();
    return {
      args: entries.length > 0 ? [...positional, { kind: 'map', entries }] : positional,
      end,
    };
  }

  /** At the top level of a call, `can(read:users)` has one word, and not a key with a value. */
  protected override get keyPattern(): RegExp {
    if (this.#brackets.at(-1) === '{') return MAP_KEY;
    return this.depth > this.#top ? TIGHT_KEY : KEY;
  }

  protected takesComma(): boolean {
    return false;
  }

  protected item(result: Values<Written>): boolean {
    const key = this.key();
    this.skipSpace();
    const value = this.#value();
    const isSpread = value.kind === 'word' && value.code?.kind === 'spread';
    if (isSpread && key !== undefined)
      throw syntaxError(`${value.text} follows the key ${key}.`, `Write ${key}: [${value.text}].`);
    if (isSpread && this.#brackets.at(-1) === '{') result.named.push([value.text, value]);
    else if (key === undefined) result.positional.push(value);
    else result.named.push([key, value]);
    return false;
  }

  #value(): Written {
    const { text, at } = this;
    const char = text[at] ?? '';
    if (QUOTES[char]) {
      const value = this.quoted();
      return char === '`' && value.includes('${')
        ? { kind: 'word', text: value, isTemplate: true }
        : { kind: 'value', value };
    }
    if (char === '[' || (char === '{' && !text.startsWith('{@link', at))) return this.#collection();
    // A regex may hold commas and brackets, but `/a, /b/` are two paths.
    const regex = matchAt(REGEX, text, at);
    const isRegex = regex && !/,\s*$/.test(regex[1]!);
    if (isRegex) this.at += regex[0].length;
    const word = isRegex ? unescapeCommentEnd(regex[0]) : this.word(false);
    const value = word === 'null' ? null : toScalar(word);
    return typeof value === 'string' ? toWord(value, this.depth) : { kind: 'value', value };
  }

  #collection(): Written {
    const isBraces = this.text[this.at] === '{';
    this.#brackets.push(this.text[this.at]!);
    const { positional: items, named } = this.bracketed();
    this.#brackets.pop();
    const words = isBraces && items.every(isName) ? items : undefined;
    if (named.length === 0 && words?.length !== 0)
      return words ? { kind: 'shorthand', words } : { kind: 'list', items };
    if (items.length > 0 && !words) throw mixedValues();
    return { kind: 'map', entries: [...(words ?? []).map(shorthandEntry), ...named] };
  }
}

/** `storage` in `{ storage }`, which can only be a reference. */
export function shorthandEntry({ code }: Word): [string, Name] {
  const { name } = code as Name;
  return [name, { kind: 'name', name, isLink: true }];
}

/** Reads what follows a middleware's name: `(5, 60)`, or `('email').isEmail()`. */
export function parseSuffixes(text: string): Suffix<WrittenLeaf>[] {
  const reader = new WordReader(text, 0);
  const suffixes = reader.suffixes();
  if (reader.at === text.length) return suffixes;
  throw syntaxError(
    `"${text.slice(reader.at)}" follows ${text.slice(0, reader.at)}.`,
    'Separate names with commas.',
  );
}

/** Reads the arguments of any tag as code, from `TagArgs.text`. Values with keys become one last map. */
export function parseArguments(text: string): Written[] {
  return new ArgumentReader(`(${text})`).call().args;
}
