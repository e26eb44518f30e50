import type { SourceModule, ResolvedModule } from '../../model/source.js';
import type { TypeDeclaration } from '../../model/types/syntax.js';
import { ExportSearch, type Match, type Modules } from '../../symbols/export-search.js';
import { isSourceFile } from '../../text/words.js';

export interface DeclaredType {
  file: string;
  declaration: TypeDeclaration;
}

/**
 * What a type name resolves to: its declaration, `global` if its file neither declares nor imports
 * it, or undefined if only the checker can follow it.
 */
export type TypeLookup = DeclaredType | 'global' | undefined;

/** Finds an exported type, or with `isList` a constant array. Files such as JSON are left to the checker. */
class TypeSearch extends ExportSearch<DeclaredType> {
  constructor(
    sources: Modules,
    private readonly isList: boolean,
  ) {
    super(sources);
  }

  protected override resolve(from: string, specifier: string): ResolvedModule {
    const target = super.resolve(from, specifier);
    return typeof target === 'object' && isSourceFile(target.file) ? target : undefined;
  }

  protected exportNamesFor(_module: SourceModule, name: string): string[] {
    return [name];
  }

  protected declared(file: string, as: string): Match<DeclaredType> | undefined {
    const { types } = this.sources.read(file);
    const declaration = types?.find(
      (each) => each.exports.includes(as) && !!each.isList === this.isList,
    );
    return declaration && { result: { file, declaration } };
  }
}

/**
 * Resolves a type name in a file. With `isList` it resolves the constant array in
 * `(typeof ROLES)[number]`.
 */
export function findType(
  sources: Modules,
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
  const found = new TypeSearch(sources, isList).imported(file, link.from, member ?? link.name);
  return found === 'package' ? undefined : found;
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
