import type { Member, SourceModule, Sources } from '../model/source.js';
import { ExportSearch, isWholeModule, type Match, type SearchResult } from './export-search.js';
import { declarationExportedAs } from './lookup.js';

/** Says what a package exports under a name, for the packages that the caller knows. */
export type KnownExports<Known> = (specifier: string, name: string) => Known | undefined;

/**
 * Finds the known exports of packages behind a name. It looks through imports, re-exports and other
 * names, and into the project's own functions: behind `AdminOnly`, it finds the `Security` that
 * `AdminOnly` calls. The packages need not be installed.
 */
export function originsOf<Known>(
  sources: Sources,
  file: string,
  dotted: string,
  known: KnownExports<Known>,
): { known: Known; isWrapped: boolean }[] {
  const search = new OriginSearch(sources, known);
  search.local(file, dotted.split('.'));
  return search.found;
}

class OriginSearch<Known> extends ExportSearch<true> {
  readonly found: { known: Known; isWrapped: boolean }[] = [];
  /** How many of the project's own functions the search is inside. */
  #depth = 0;

  constructor(
    sources: Sources,
    private readonly known: KnownExports<Known>,
  ) {
    super(sources);
  }

  local(file: string, names: string[]): SearchResult<true> {
    if (this.isRepeat(file, names)) return undefined;
    const { declarations, imports, aliases = [] } = this.sources.read(file);
    const [head, ...members] = names;
    const link = imports.find(({ as }) => as === head);
    if (link) return this.imported(file, link.from, link.name, members);
    const path = `${names.join('.')}.`;
    const alias = aliases.findLast(
      ({ name, computed }) => !computed && path.startsWith(`${name}.`),
    );
    if (alias) {
      const target = [...alias.names, ...names.slice(alias.name.split('.').length)];
      return alias.from === undefined
        ? this.local(file, target)
        : this.imported(file, alias.from, '*', target);
    }
    const declaration = declarations.findLast(({ name, kind }) => name === head && kind !== 'type');
    return declaration && this.#enter(file, declaration, members);
  }

  override imported(
    from: string,
    specifier: string,
    name: string,
    members: string[] = [],
  ): SearchResult<true> {
    const isWhole = name === '*' || name === 'default';
    const known = this.known(specifier, isWhole ? (members[0] ?? name) : name);
    if (known === undefined) {
      return name === '*' && members.length > 0
        ? super.imported(from, specifier, members[0]!, members.slice(1))
        : super.imported(from, specifier, name, members);
    }
    this.found.push({ known, isWrapped: this.#depth > 0 });
    return true;
  }

  protected exportNamesFor(module: SourceModule, name: string): string[] {
    return isWholeModule(module, name) ? ['*', 'default'] : [name];
  }

  protected declared(file: string, as: string, members: string[]): Match<true> | undefined {
    const declaration = declarationExportedAs(this.sources.read(file), [as]);
    if (!declaration) return undefined;
    const byName = declaration.name ? this.local(file, [declaration.name, ...members]) : undefined;
    return { result: byName ?? this.#enter(file, declaration, members) };
  }

  #enter(file: string, holder: Member & { members?: Member[] }, [key]: string[]): true {
    const entered = key === undefined ? holder : holder.members?.find(({ name }) => name === key);
    this.#depth++;
    for (const name of entered?.calls ?? []) this.local(file, name.split('.'));
    this.#depth--;
    return true;
  }
}
