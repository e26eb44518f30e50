import { Problems, type Place } from '../model/problem.js';
import { callableKey } from '../model/listing.js';
import type { Callable, Route } from '../model/route.js';
import type { Snapshot } from '../run/scanning.js';
import { functionOf, memberNamed } from '../symbols/definitions.js';
import { lineageOf, memberIn, type Version } from '../symbols/lineage.js';
import { findLocal, importOf, type Declared } from '../symbols/lookup.js';
import type { Context } from '../table/context.js';
import { MiddlewareResolver } from '../table/wiring/middleware.js';
import { NameLookup, type Origin } from '../table/wiring/name-lookup.js';
import type { Comment, Kind } from './written-tags.js';

/** What a name stands for. */
export type Target =
  /** A function, a class, a value or a member. Its name is at `place`, or first follows it. */
  | { kind: 'code' | 'parameter'; name: string; place: Place }
  /** `place` is the `@provides` tag. */
  | { kind: 'token'; name: string; place: Place }
  /** A key in the config. For an alias, `leadsTo` is its function. */
  | { kind: 'middleware' | 'group' | 'version'; name: string; leadsTo?: Target }
  /** What a package exports, through an import in `file`. */
  | { kind: 'import'; name: string; file: string };

/** Where a name is written: in a comment, in a route.ini, or in the config. */
export type Site = Omit<Comment, 'doc'>;

function codeAt(version: Version | undefined): Target | undefined {
  if (!version) return undefined;
  const { name, line, column } = version.member;
  return { kind: 'code', name, place: { file: version.file, line, column } };
}

/** Finds what the names in tags stand for, by the lookups that build the routes. */
export class NameResolver {
  readonly context: Context;
  readonly #lookup: NameLookup;
  readonly #middleware: MiddlewareResolver;
  readonly #handlers: Set<string>;

  constructor(
    private readonly snapshot: Snapshot,
    routes: readonly Route[],
  ) {
    this.context = snapshot.builder.contextFor(new Problems());
    this.#handlers = new Set(routes.map(({ handler }) => callableKey(handler)));
    this.#lookup = new NameLookup(this.context, (declared) => this.isHandler(declared));
    this.#middleware = new MiddlewareResolver(this.#lookup, this.context);
  }

  isHandler(declared: Declared, member?: string): boolean {
    const source = importOf(this.context.sources, declared);
    return this.#handlers.has(callableKey({ import: source, member }));
  }

  /** `within` is the alias or group that is being defined, which may use a function of its own name. */
  resolve(name: string, kind: Kind, site: Site, within?: string): Target | undefined {
    const { settings } = this.context;
    const { file, owner } = site;
    if (kind === 'token') return this.#token(name);
    if (kind === 'group') return settings.groups.has(name) ? { kind: 'group', name } : undefined;
    if (kind === 'version')
      return settings.versions.has(name) ? { kind: 'version', name } : undefined;
    if (kind === 'handler') return this.#member(site, name);
    if (kind === 'parameter' || kind === 'routeParameter') {
      const all = owner?.parameters?.flatMap((each) => [each, ...(each.keys ?? [])]);
      if (!all?.some((each) => each.name === name)) return undefined;
      return { kind: 'parameter', name, place: { file, line: owner!.line, column: owner!.column } };
    }
    if (kind === 'code') return this.inCode(name, site);
    if (kind !== 'middleware' && kind !== 'export') return undefined;

    if (name.startsWith('this.')) return this.#member(site, name.slice(5));
    if (name === within) return this.#exported(name, site);
    if (kind === 'middleware' && settings.middlewareGroups.has(name))
      return { kind: 'middleware', name };
    const found = this.#attempt(site, (origin) =>
      kind === 'export'
        ? { callable: this.#middleware.callable(name, origin, 'schema'), token: undefined }
        : this.#middleware.target(name, origin),
    );
    const code = found && this.#callable(found.callable, name, site);
    if (settings.aliases.has(name)) return { kind: 'middleware', name, leadsTo: code };
    return found?.token === name ? this.#token(name) : code;
  }

  /** What a name, possibly dotted, means in the code of a file. */
  inCode(name: string, site: Site): Target | undefined {
    const { sources } = this.context;
    if (name.startsWith('this.')) return this.#member(site, name.slice(5));
    if (!this.#isSource(site.file)) return this.#exported(name, site);
    const found = codeAt(memberNamed(sources, site.file, name));
    if (found) return found;
    // The members of an enum or of plain data have no places of their own.
    const [head = '', member, more] = name.split('.');
    const holder = findLocal(sources, site.file, head);
    if (typeof holder !== 'object') return this.#imported(name, site);
    const { keys, line, column } = holder.declaration;
    return more === undefined && keys?.some(([key]) => key === member)
      ? { kind: 'code', name: member!, place: { file: holder.file, line, column } }
      : undefined;
  }

  /** The export behind `'./security.ts#requireUser'` in the config `file`. */
  exportOf(file: string, specifier: string, name: string): Target | undefined {
    const [head = '', member] = name.split('.');
    const named = this.#lookup.exportOf(file, specifier, head, head);
    return named && codeAt(functionOf({ import: named.import, member }, this.context.sources));
  }

  /** The declaration that a name in a tag leads to, for the sake of its members. */
  declared(name: string, site: Site): Declared | undefined {
    const local = this.#isSource(site.file) && findLocal(this.context.sources, site.file, name);
    if (typeof local === 'object') return local;
    return this.#attempt(site, (origin) => this.#lookup.find(name, origin))?.declared;
  }

  #exported(name: string, site: Site): Target | undefined {
    const named = this.#attempt(site, (origin) => this.#lookup.find(name, origin));
    return named ? this.#callable(named, name, site) : this.#token(name);
  }

  #callable(callable: Callable, name: string, site: Site): Target | undefined {
    const { sources } = this.context;
    const own = callable.import.package ? undefined : functionOf(callable, sources);
    return codeAt(own) ?? (this.#isSource(site.file) ? this.inCode(name, site) : undefined);
  }

  #imported(name: string, { file }: Site): Target | undefined {
    const isImported = this.context.sources.read(file).imports.some(({ as }) => as === name);
    return isImported ? { kind: 'import', name, file } : undefined;
  }

  #token(name: string): Target | undefined {
    const provider = this.context.providers.get(name);
    return provider && { kind: 'token', name, place: provider.place };
  }

  #member({ file, holder }: Site, name: string): Target | undefined {
    const lineage = holder && lineageOf(this.context.sources, { file, declaration: holder });
    return codeAt(lineage && memberIn(lineage, name));
  }

  #isSource(file: string): boolean {
    const { configFile } = this.snapshot.settings;
    return !/\.ini$/i.test(file) && this.snapshot.sources.files.pathOf(file) !== configFile;
  }

  /** A name in a route.ini or the config may be an export of a controller that it applies to, so each is tried. */
  #attempt<T>({ file }: Site, find: (origin: Origin) => T | undefined): T | undefined {
    const folder = file.replace(/[^/]*$/, '');
    const controllers = this.#isSource(file)
      ? [file]
      : this.snapshot.sources.controllers.filter((each) => each.startsWith(folder));
    for (const each of controllers) {
      const origin = { file, source: { controller: { name: '', file: each, line: 1 } } };
      const found = new Problems().attempt(undefined, () => find(origin));
      if (found) return found;
    }
    return undefined;
  }
}
