import type { SourceModule, Sources, ResolvedModule } from '../model/source.js';

export type Modules = Pick<Sources, 'read' | 'resolve'>;

/** What a search finds: something in a source file, an installed package, or nothing. */
export type SearchResult<Found> = Found | 'package' | undefined;

/** A file has the export. The search ends there, even if `result` is undefined. */
export interface Match<Found> {
  result: SearchResult<Found>;
}

/** Aliases such as `a = b.x` and `b = a.y` would make a member path grow for ever. */
const LONGEST_PATH = 32;

/** Whether an import of `name` gives the whole module, as `default` does for a CommonJS one. */
export function isWholeModule({ commonjs }: SourceModule, name: string): boolean {
  return name === '*' || (name === 'default' && !!commonjs);
}

/**
 * Follows an export through re-exports: to the file's own declaration, else along
 * `export { name } from`, else along each `export * from`. A subclass says what it takes for a
 * declaration: a value, a class or a type. An instance serves one search, and cuts cycles in it.
 *
 * `members` are the names after the export's own: `['Base']` in `lib.Base`.
 */
export abstract class ExportSearch<Found> {
  readonly #seen = new Set<string>();

  constructor(protected readonly sources: Modules) {}

  /** Finds what `import { name } from specifier` gives in the file `from`. */
  imported(
    from: string,
    specifier: string,
    name: string,
    members: string[] = [],
  ): SearchResult<Found> {
    const target = this.resolve(from, specifier);
    return typeof target === 'object' ? this.exported(target.file, name, members) : target;
  }

  /** Finds what a file exports as `name`. */
  exported(file: string, name: string, members: string[] = []): SearchResult<Found> {
    if (this.isRepeat(file, ['export', name, ...members])) return undefined;
    const module = this.sources.read(file);
    for (const as of this.exportNamesFor(module, name)) {
      const match = this.exportedAs(file, as, members);
      if (match) return match.result;
    }
    const whole = this.asModule(file, name, members);
    if (whole) return whole.result;

    let mayBeInPackage = false;
    for (const { as, from } of module.reexports) {
      const found = as === '' ? this.imported(file, from, name, members) : undefined;
      if (found === 'package') mayBeInPackage = true;
      else if (found !== undefined) return found;
    }
    return mayBeInPackage ? this.inPackage() : this.missing(file, name, members);
  }

  /** What the file itself declares and exports as `as`. */
  protected abstract declared(
    file: string,
    as: string,
    members: string[],
  ): Match<Found> | undefined;

  /** The exports that can serve an import of `name`, best first. */
  protected abstract exportNamesFor(module: SourceModule, name: string): string[];

  protected resolve(from: string, specifier: string): ResolvedModule {
    return this.sources.resolve(from, specifier);
  }

  /** A match for a name that stands for the module itself. It is tried before any `export *`. */
  protected asModule(_file: string, _name: string, _members: string[]): Match<Found> | undefined {
    return undefined;
  }

  /** The result where only an `export * from 'a-package'` could provide the name. */
  protected inPackage(): SearchResult<Found> {
    return 'package';
  }

  /** The result where nothing provides the name. */
  protected missing(_file: string, _name: string, _members: string[]): SearchResult<Found> {
    return undefined;
  }

  /** A declaration or a named re-export, without regard to `export *`. */
  protected exportedAs(file: string, as: string, members: string[]): Match<Found> | undefined {
    const own = this.declared(file, as, members);
    if (own) return own;
    const link = this.sources.read(file).reexports.find((each) => each.as === as);
    return link && { result: this.imported(file, link.from, link.name, members) };
  }

  /** Whether this search has been at a dotted name in a file before. */
  protected isRepeat(file: string, names: string[]): boolean {
    const key = `${file}#${names.join('.')}`;
    if (this.#seen.has(key) || names.length > LONGEST_PATH) return true;
    this.#seen.add(key);
    return false;
  }
}

/**
 * The values that a file exports, also by `export *` from other source files. The list is incomplete
 * where a file computes its exports, or passes on those of a package.
 */
export function listExports(
  sources: Modules,
  file: string,
  seen = new Set<string>(),
): { names: string[]; isComplete: boolean } {
  if (seen.has(file)) return { names: [], isComplete: true };
  seen.add(file);
  const { declarations, reexports, hidesExports } = sources.read(file);
  const names = declarations.flatMap(({ kind, exports }) => (kind === 'type' ? [] : exports));
  let isComplete = !hidesExports && !declarations.some(({ exports }) => exports.includes('*'));
  for (const { as, from } of reexports) {
    if (as !== '') {
      names.push(as);
      continue;
    }
    const target = sources.resolve(file, from);
    const inner = typeof target === 'object' ? listExports(sources, target.file, seen) : undefined;
    for (const name of inner?.names ?? []) if (name !== 'default') names.push(name);
    if (!inner?.isComplete) isComplete = false;
  }
  return { names, isComplete };
}
