import type { Sources } from '../../model/source.js';
import type { TypeDeclaration } from '../../model/types/syntax.js';
import { isSourceFile } from '../../text/words.js';

export interface DeclaredType {
  file: string;
  declaration: TypeDeclaration;
}

/** What a name leads to: a declaration, nothing in its file, or what only the checker can follow. */
export type TypeLookup = DeclaredType | 'global' | undefined;

type Reader = Pick<Sources, 'read' | 'resolve'>;

/** What a name means in a type. `isList` asks for the constant behind a `typeof`. */
export function findType(
  sources: Reader,
  file: string,
  dotted: string,
  isList = false,
): TypeLookup {
  const [head, member, deeper] = dotted.split('.');
  const { types, imports } = sources.read(file);
  const declaration = types?.find((each) => each.name === head && !!each.isList === isList);
  if (declaration) return member === undefined ? { file, declaration } : undefined;
  const link = imports.find(({ as }) => as === head);
  if (!link) return 'global';
  const isWhole = link.name === '*';
  if (deeper !== undefined || isWhole === (member === undefined)) return undefined;
  return exportedType(sources, file, link.from, member ?? link.name, isList, new Set());
}

function exportedType(
  sources: Reader,
  from: string,
  specifier: string,
  name: string,
  isList: boolean,
  seen: Set<string>,
): DeclaredType | undefined {
  const target = sources.resolve(from, specifier);
  if (typeof target !== 'object' || !isSourceFile(target.file)) return undefined;
  const { file } = target;
  if (seen.has(`${file}#${name}`)) return undefined;
  seen.add(`${file}#${name}`);
  const { types, reexports } = sources.read(file);
  const declaration = types?.find(
    (each) => each.exports.includes(name) && !!each.isList === isList,
  );
  if (declaration) return { file, declaration };
  const named = reexports.find(({ as }) => as === name);
  if (named) return exportedType(sources, file, named.from, named.name, isList, seen);
  for (const link of reexports) {
    const found = link.as === '' && exportedType(sources, file, link.from, name, isList, seen);
    if (found) return found;
  }
  return undefined;
}

/** The names that JSDoc gives primitives, in any case, where nothing declares them. */
const PRIMITIVES: Record<string, 'string' | 'number' | 'boolean' | 'bigint' | 'unknown'> = {
  string: 'string',
  uuid: 'string',
  number: 'number',
  integer: 'number',
  int: 'number',
  boolean: 'boolean',
  bigint: 'bigint',
  any: 'unknown',
  unknown: 'unknown',
};

export function primitiveNamed(name: string): (typeof PRIMITIVES)[string] | undefined {
  const key = name.toLowerCase();
  return Object.hasOwn(PRIMITIVES, key) ? PRIMITIVES[key] : undefined;
}

export function isKeyword(name: string): boolean {
  return /^(?:string|number|boolean|bigint|any|unknown)$/.test(name);
}
