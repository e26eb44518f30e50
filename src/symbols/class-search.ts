import type {
  Declaration,
  Reference,
  SourceModule,
  Sources,
  ResolvedModule,
} from '../model/source.js';
import { ExportSearch, isWholeModule, type Match, type SearchResult } from './export-search.js';
import type { Declared } from './lookup.js';

/** An import that a search has followed: `specifier` in the file `from` resolves to `target`. */
export interface FollowedImport {
  from: string;
  specifier: string;
  target: ResolvedModule;
}

/** `global` is a name that is not declared, imported or built in. `opaque` is a value that only running would tell. */
type FoundClass = Declared | 'global' | 'opaque';
type ClassResult = SearchResult<FoundClass>;

/**
 * Follows a name to the class behind it, through imports, re-exports, other names, objects and
 * namespaces. It reads no build output, and keeps a record of each import that led nowhere.
 */
export class ClassSearch extends ExportSearch<FoundClass> {
  readonly steps: FollowedImport[] = [];
  /**
   * The name passes through an expression that may change the class, such as the mixin call
   * `Audited(Base)`.
   */
  computed = false;

  constructor(protected override readonly sources: Sources) {
    super(sources);
  }

  /** The first import that could not be followed. */
  get deadEnd(): FollowedImport | undefined {
    return this.steps.find(({ target }) => target === undefined);
  }

  /**
   * Finds the class that `reference` names in `file`. `owner` is the declaration in which the
   * reference stands: for `Admin.Users`, the namespace `Admin` is searched first. `rest` are
   * further member names.
   */
  find(file: string, reference: Reference, owner = '', rest: string[] = []): ClassResult {
    if (reference.computed) this.computed = true;
    const names = [...reference.names, ...rest];
    if (reference.from !== undefined) return this.imported(file, reference.from, '*', names);
    if (reference.names.length === 0) return 'opaque';
    const { declarations, aliases = [] } = this.sources.read(file);
    const known = [...declarations, ...aliases].map(({ name }) => `${name}.`);
    const scope = owner.startsWith('exports.') ? [] : owner.split('.');
    while (scope.pop() !== undefined && scope.length > 0) {
      const inner = `${[...scope, names[0]].join('.')}.`;
      const isInner = inner !== `${owner}.` && known.some((name) => name.startsWith(inner));
      if (isInner) return this.#local(file, [...scope, ...names]);
    }
    return this.#local(file, names);
  }

  #local(file: string, names: string[]): ClassResult {
    if (this.isRepeat(file, names)) return undefined;
    if (names[0] === 'module' && names[1] === 'exports') names = names.slice(1);
    const [head, ...rest] = names;
    if (head === 'exports') return this.exported(file, '*', rest);

    const { declarations, imports, aliases = [] } = this.sources.read(file);
    const path = names.join('.');
    const declaration = declarations.findLast(({ name, kind }) => name === path && kind !== 'type');
    if (declaration && declaration.kind !== 'value') return { file, declaration };
    const aliased = this.#aliased(file, names);
    if (aliased) return aliased.result;
    const link = imports.find(({ as }) => as === head);
    if (link) return this.imported(file, link.from, link.name, rest);
    const isOwn = [...declarations, ...aliases].some(({ name }) => name.split('.')[0] === head);
    if (isOwn) return 'opaque';
    const global = /^global(?:This)?$/.test(head!) ? rest[0] : head;
    return global !== undefined && global in globalThis ? 'package' : 'global';
  }

  /**
   * Follows the longest prefix of `names` that is an alias: `bases.B` after
   * `const bases = { B: Base }`.
   */
  #aliased(file: string, names: string[]): Match<FoundClass> | undefined {
    const { aliases = [] } = this.sources.read(file);
    for (let length = names.length; length > 0; length--) {
      const start = names.slice(0, length).join('.');
      const alias = aliases.findLast(({ name }) => name === start);
      if (alias) return { result: this.find(file, alias, alias.name, names.slice(length)) };
    }
    return undefined;
  }

  /** `ns.Base` after `import * as ns` is the export `Base`. */
  override exported(file: string, name: string, members: string[] = []): ClassResult {
    return name === '*' && members.length > 0
      ? this.exported(file, members[0]!, members.slice(1))
      : super.exported(file, name, members);
  }

  protected override resolve(from: string, specifier: string): ResolvedModule {
    const { sources } = this;
    const target = sources.lacksSource(from, specifier)
      ? undefined
      : sources.resolve(from, specifier);
    this.steps.push({ from, specifier, target });
    return target;
  }

  protected exportNamesFor(module: SourceModule, name: string): string[] {
    return isWholeModule(module, name) ? ['*', 'default'] : [name];
  }

  protected declared(file: string, as: string, members: string[]): Match<FoundClass> | undefined {
    const isIt = ({ exports, kind }: Declaration): boolean =>
      kind !== 'type' && exports.includes(as);
    const declaration = this.sources.read(file).declarations.find(isIt);
    if (declaration && declaration.kind !== 'value' && members.length === 0)
      return { result: { file, declaration } };
    const aliased = this.#aliased(file, ['exports', as, ...members]);
    if (aliased || !declaration) return aliased;
    const found = declaration.name ? this.#local(file, [declaration.name, ...members]) : undefined;
    return { result: found ?? (this.deadEnd ? undefined : 'opaque') };
  }

  /** `lib.Base` after `import lib` is the export `Base`, if the module has no default export. */
  protected override asModule(
    file: string,
    name: string,
    members: string[],
  ): Match<FoundClass> | undefined {
    if (name !== 'default' || members.length === 0) return undefined;
    return { result: this.exported(file, '*', members) };
  }

  /** An import that could not be followed may have the class too, so the package is not assumed. */
  protected override inPackage(): ClassResult {
    return this.deadEnd ? undefined : 'package';
  }

  /** After `module.exports = bases`, the export `Base` is `bases.Base`. */
  protected override missing(file: string, name: string, members: string[]): ClassResult {
    if (isWholeModule(this.sources.read(file), name)) return undefined;
    return this.exportedAs(file, '*', [name, ...members])?.result;
  }
}
