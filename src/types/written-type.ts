import type { ValueType } from '../model/route.js';
import { CLOSERS, skipBrackets } from '../tags/syntax/lexical.js';

export interface DeclaredType {
  /** Absent where text from a request cannot be converted to it. */
  type?: ValueType;
  optional: boolean;
}

/** Gives the source text of a type alias, and what to look further names up with. */
export type AliasLookup = (name: string) => { text: string; lookup: AliasLookup } | undefined;

const PRIMITIVES: Record<string, ValueType['kind']> = {
  string: 'string',
  uuid: 'string',
  number: 'number',
  integer: 'number',
  int: 'number',
  boolean: 'boolean',
  bigint: 'bigint',
  any: 'unknown',
  unknown: 'unknown',
  '*': 'unknown',
};

/** A parameter of such a type cannot be meant for a framework's request or response. */
export function isPlainType(written = ''): boolean {
  return /^(?:readonly\s+)?(?:string|number|boolean|bigint)\b/.test(written);
}

function splitAt(text: string, separator: string): string[] {
  const parts = [''];
  for (let at = 0, angles = 0; at < text.length;) {
    const char = text[at]!;
    let end = at + 1;
    if (CLOSERS[char]) end = skipBrackets(text, at);
    else if (char === "'" || char === '"') end = text.indexOf(char, end) + 1 || text.length;
    else if (char === '<' || char === '>') angles += char === '<' ? 1 : -1;
    if (char === separator && angles === 0) parts.push('');
    else parts[parts.length - 1] += text.slice(at, end);
    at = end;
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

/** Reads a TypeScript or JSDoc type from its source text. */
export function parseType(
  written: string | undefined,
  lookup: AliasLookup,
  depth = 0,
): DeclaredType {
  if (written === undefined) return { type: { kind: 'unknown' }, optional: false };
  if (Object.hasOwn(PRIMITIVES, written))
    return { type: { kind: PRIMITIVES[written]! }, optional: false };
  if (depth > 16) return { optional: false };
  const text = written.replace(/('[^']*'|"[^"]*")|\/\*[^]*?\*\/|\/\/.*/g, '$1').trim();
  const all = splitAt(text.replace(/^[?!]|[=?]$/g, ''), '|');
  const parts = all.filter((part) => part !== 'undefined' && part !== 'null');
  const members = parts.map((part) => parseMember(part, lookup, depth + 1));
  const optional =
    parts.length < all.length ||
    /^\?|[=?]$/.test(text) ||
    members.some((member) => member.optional);
  const types = members.flatMap((member) => member.type ?? []);
  return { type: types.length === members.length ? unite(types) : undefined, optional };
}

function parseMember(text: string, lookup: AliasLookup, depth: number): DeclaredType {
  const exactly = (type: ValueType): DeclaredType => ({ type, optional: false });
  // Of a branded type, string & { … }, only the first part exists at run time.
  const [first = '', brand] = splitAt(text, '&');
  if (brand !== undefined) return parseType(first, lookup, depth);

  const constant = /^\(?typeof\s+([\w$.]+)\)?\[number\]$/.exec(text)?.[1];
  const item = /^(?:readonly\s+)?(.+)\[\]$|^(?:Readonly)?Array\.?<(.+)>$/s.exec(text);
  if (item) {
    const { type } = parseType(item[1] ?? item[2], lookup, depth);
    return type && !type.array ? exactly({ ...type, array: true }) : { optional: false };
  }
  if (text.startsWith('(') && skipBrackets(text, 0) === text.length)
    return parseType(text.slice(1, -1), lookup, depth);
  if (/^(['"])[^\\]*\1$/s.test(text))
    return exactly({ kind: 'literals', literals: [text.slice(1, -1)] });
  if (/^-?\d+(?:\.\d+)?$/.test(text))
    return exactly({ kind: 'literals', literals: [Number(text)] });
  if (text === 'true' || text === 'false')
    return exactly({ kind: 'literals', literals: [text === 'true'] });
  if (Object.hasOwn(PRIMITIVES, text.toLowerCase()))
    return exactly({ kind: PRIMITIVES[text.toLowerCase()]! });
  const alias = /^[\w$.]+$/.test(constant ?? text) ? lookup(constant ?? text) : undefined;
  return alias ? parseType(alias.text, alias.lookup, depth) : { optional: false };
}

function unite(types: ValueType[]): ValueType | undefined {
  if (types.length === 1) return types[0];
  if (types.some((type) => type.array)) {
    const item = unite(types.map((type) => ({ ...type, array: undefined })));
    return item && { ...item, array: true };
  }
  if (types.every((type) => type.literals))
    return { kind: 'literals', literals: types.flatMap((type) => type.literals!) };
  if (types.some((type) => type.kind === 'string')) return { kind: 'string' };
  return types.every((type) => type.kind === types[0]?.kind) ? types[0] : undefined;
}
