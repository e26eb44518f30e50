import type { Literal } from '../../model/expression.js';
import { wholeValue } from '../../model/path/pattern.js';
import { printable } from '../../text/printable.js';

/* Users' text enters generated code only through these functions. */

export function quote(text: string): string {
  return /^[ -&(-[\]-~]*$/.test(text)
    ? `'${text}'`
    : `'${printable(text.replace(/[\\']/g, '\\$&'))}'`;
}

/** Words that a member may be called, and a module's variable may not. */
export const KEYWORDS =
  `arguments await break case catch class const continue debugger default delete do else enum
  eval export extends false finally for function if implements import in instanceof
  interface let new null package private protected public return static super switch this
  throw true try typeof var void while with yield`.split(/\s+/);

export function isIdentifier(text: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(text) || /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(text);
}

export function propertyKey(name: string): string {
  // Written plainly, __proto__ would set the object's prototype.
  if (name === '__proto__') return `[${quote(name)}]`;
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : quote(name);
}

/** The code that reads a property of `holder`. */
export function member(holder: string, name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? `${holder}.${name}` : `${holder}[${quote(name)}]`;
}

/** `key: code` for each entry whose code is not undefined. */
export function properties(entries: Iterable<readonly [string, string | undefined]>): string[] {
  const all: string[] = [];
  for (const [key, code] of entries)
    if (code !== undefined) all.push(`${propertyKey(key)}: ${code}`);
  return all;
}

/** An object of the entries whose code is not undefined. */
export function object(entries: Iterable<readonly [string, string | undefined]>): string {
  const all = properties(entries);
  return all.length > 0 ? `{ ${all.join(', ')} }` : '{}';
}

export function array(items: readonly string[]): string {
  return `[${items.join(', ')}]`;
}

/** A call, without the undefined and empty-object arguments at its end. */
export function call(callee: string, ...args: (string | undefined)[]): string {
  let count = args.length;
  while (count > 0 && (args[count - 1] ?? '{}') === '{}') count--;
  let list = '';
  for (let index = 0; index < count; index++) list += `${index > 0 ? ', ' : ''}${args[index]}`;
  return `${callee}(${list})`;
}

export function literal(value: Literal): string {
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return array(value.map(literal));
  if (value === null || typeof value !== 'object') return String(value);
  return object(Object.entries(value).map(([key, item]) => [key, literal(item)]));
}

/** The regex that tests a whole value. A regex's own text has its slashes and line ends escaped. */
export function regex(pattern: string): string {
  return printable(String(wholeValue(pattern)));
}

export function patterns(entries: readonly (readonly [string, string])[]): string {
  return object(entries.map(([name, pattern]) => [name, regex(pattern)]));
}

/** Text for a `//` comment: on one line, and never a directive to a compiler or linter. */
export function commentText(text: string): string {
  const line = printable(/[^ -~]| {2}/.test(text) ? text.replace(/\s+/g, ' ') : text).trim();
  return /^(?:[@#/]|eslint|prettier|biome|istanbul|[cv]8 )/.test(line) ? `"${line}"` : line;
}
