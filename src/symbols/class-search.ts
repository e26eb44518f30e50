import type { Declaration, Link, Reference, Sources, Target } from '../model/source.js';
import type { Declared } from './lookup.js';

/** An import that a search has followed. */
export interface Step {
  from: string;
  specifier: string;
  target: Target;
}

/** `global` is a name that is not declared, imported or built in. `opaque` is a value that only running would tell. */
type Outcome = Declared | 'package' | 'global' | 'opaque' | undefined;

/**
 * Follows a name to the class behind it, through imports, re-exports, other names, objects and
 * namespaces. It reads no build output, and keeps a record of each import that led nowhere.
 */
export class ClassSearch {
  readonly steps: Step[] = [];
  /** Something on the way, such as a call, may have changed the class. */
  computed = false;
  readonly #seen = new Set<string>();

  constructor(private readonly sources: Sources) {}

  /** The first import that could not be followed. */
  get deadEnd(): Step | undefined {
    return this.steps.find(({ target }) => target === undefined);
  }

  /** `owner` is the declaration in which the reference stands, whose namespace is searched first. */
  find(file: string, reference: Reference, owner = '', rest: string[] = []): Outcome {
    if (reference.computed) this.computed = true;
    const names = [...reference.names, ...rest];
    if (reference.from !== undefined) return this.#imported(file, reference.from, ['*', ...names]);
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

  #local(file: string, names: string[]): Outcome {
    if (this.#isRepeat(file, names)) return undefined;
    if (names[0] === 'module' && names[1] === 'exports') names = names.slice(1);
    const [head, ...rest] = names;
    if (head === 'exports') return this.#exported(file, ['*', ...rest]);

    const { declarations, imports, aliases = [] } = this.sources.read(file);
    const path = names.join('.');
    const declaration = declarations.findLast(({ name, kind }) => name === path && kind !== 'type');
    if (declaration && declaration.kind !== 'value') return { file, declaration };
    const aliased = this.#aliased(file, names);
    if (aliased) return aliased.outcome;
    const link = imports.find(({ as }) => as === head);
    if (link) return this.#linked(file, link, rest);
    const isOwn = [...declarations, ...aliases].some(({ name }) => name.split('.')[0] === head);
    if (isOwn) return 'opaque';
    const global = /^global(?:This)?$/.test(head!) ? rest[0] : head;
    return global !== undefined && global in globalThis ? 'package' : 'global';
  }

  /** Follows the longest start of `names` that stands for something else. */
  #aliased(file: string, names: string[]): { outcome: Outcome } | undefined {
    const { aliases = [] } = this.sources.read(file);
    for (let length = names.length; length > 0; length--) {
      const start = names.slice(0, length).join('.');
      const alias = aliases.findLast(({ name }) => name === start);
      if (alias) return { outcome: this.find(file, alias, alias.name, names.slice(length)) };
    }
    return undefined;
  }

  #linked(file: string, { from, name }: Link, rest: string[]): Outcome {
    return this.#imported(file, from, [name, ...rest]);
  }

  #imported(from: string, specifier: string, names: string[]): Outcome {
    const { sources } = this;
    const target = sources.lacksSource(from, specifier)
      ? undefined
      : sources.resolve(from, specifier);
    this.steps.push({ from, specifier, target });
    return typeof target === 'object' ? this.#exported(target.file, names) : target;
  }

  /** `names` start with an export, or with `*` for the module as a whole. */
  #exported(file: string, names: string[]): Outcome {
    const [name, ...rest] = names as [string, ...string[]];
    if (name === '*' && rest.length > 0) return this.#exported(file, rest);
    if (this.#isRepeat(file, ['export', ...names])) return undefined;
    const { commonjs, reexports } = this.sources.read(file);
    // The default export of a CommonJS module is the module itself.
    const isWhole = name === '*' || (name === 'default' && commonjs);
    for (const as of isWhole ? ['*', 'default'] : [name]) {
      const found = this.#exportedAs(file, as, rest);
      if (found) return found.outcome;
    }
    if (name === 'default' && rest.length > 0) return this.#exported(file, rest);

    let inPackage: Outcome;
    for (const { as, from } of reexports) {
      const found = as === '' ? this.#imported(file, from, names) : undefined;
      if (found !== undefined && found !== 'package') return found;
      inPackage ??= found;
    }
    // A package is only taken to have the name if no other module could.
    if (inPackage) return this.deadEnd ? undefined : inPackage;
    return isWhole ? undefined : this.#exportedAs(file, '*', names)?.outcome;
  }

  #exportedAs(file: string, as: string, rest: string[]): { outcome: Outcome } | undefined {
    const { declarations, reexports } = this.sources.read(file);
    const isIt = ({ exports, kind }: Declaration): boolean =>
      kind !== 'type' && exports.includes(as);
    const declaration = declarations.find(isIt);
    if (declaration && declaration.kind !== 'value' && rest.length === 0)
      return { outcome: { file, declaration } };
    const aliased = this.#aliased(file, ['exports', as, ...rest]);
    if (aliased) return aliased;
    if (declaration) {
      const outcome = declaration.name ? this.#local(file, [declaration.name, ...rest]) : undefined;
      return { outcome: outcome ?? (this.deadEnd ? undefined : 'opaque') };
    }
    const link = reexports.find((candidate) => candidate.as === as);
    return link && { outcome: this.#linked(file, link, rest) };
  }

  #isRepeat(file: string, names: string[]): boolean {
    const key = `${file}#${names.join('.')}`;
    // Names that stand for each other's members would grow for ever.
    if (this.#seen.has(key) || names.length > 32) return true;
    this.#seen.add(key);
    return false;
  }
}
