import { groupBy, remember } from '../../base/collections.js';
import { InputError } from '../../base/errors.js';
import type { Import } from '../../model/expression.js';
import type { Edit } from '../../model/layer.js';
import type { Callable } from '../../model/route.js';
import { whyMissing } from '../../symbols/dead-ends.js';
import { lineageOf, memberCallable, memberIn, type Lineage } from '../../symbols/lineage.js';
import { exportNames, linkFor, signatureOf, type Declared } from '../../symbols/lookup.js';
import { namedExport, type Named } from '../../symbols/named-exports.js';
import { reachable } from '../../symbols/reach.js';
import type { Value } from '../../symbols/values.js';
import { didYouMean, suggest } from '../../text/suggest.js';
import type { Context } from '../context.js';
import type { ControllerSource } from '../layers/find-controllers.js';

/** What a name is looked up for. It words the errors. */
export type Role = 'middleware' | 'predicate' | 'schema' | 'transform';

/** Where a name was written. */
export interface Origin {
  file: string;
  source: Pick<ControllerSource, 'controller' | 'holder'>;
}

/**
 * Where to look up the names in an edit. One that is inherited from a parent controller refers to
 * that controller's methods and file.
 */
export function originOf({ place, owner }: Edit, source: Origin['source']): Origin {
  return { file: place.file, source: (owner as Origin['source'] | undefined) ?? source };
}

/** Finds the functions, classes and schemas that tags name. */
export class NameLookup {
  readonly #found = new Map<string, Named | null>();

  /** `isHandler` keeps a handler called `auth` from being taken for the guard of that name. */
  constructor(
    private readonly context: Context,
    readonly isHandler: (declared: Declared) => boolean,
  ) {}

  /** A function, by `this.method`, `name` or `name.member`. */
  function(
    name: string,
    origin: Origin,
    role: Role,
  ): { id: string; callable: Callable; named?: Named } {
    const dot = name.indexOf('.');
    if (name.startsWith('this.')) {
      const { holder, controller } = origin.source;
      if (!holder)
        throw new InputError(
          'unknown-middleware',
          `${name} needs a class, but this is a plain function.`,
          `Export the function, and name it without "this.".`,
        );
      return {
        id: `${holder.import.from}#${holder.import.export} ${name}`,
        callable: this.member(holder.import, holder.lineage, name.slice(5), controller.name),
      };
    }
    const whole = this.find(name, origin);
    const named = whole ?? (dot > 0 ? this.find(name.slice(0, dot), origin) : undefined);
    if (!named) throw this.unknown(name, origin, role);
    if (whole) return { id: named.id, named, callable: this.callableOf(named) };

    const member = name.slice(dot + 1);
    const lineage =
      named.declared?.declaration.members && lineageOf(this.context.sources, named.declared);
    const callable = lineage
      ? this.member(named.import, lineage, member, named.import.name)
      : { import: named.import, member };
    return { id: `${named.id}.${member}`, callable };
  }

  callableOf({ import: source, declared }: Named): Callable {
    return { import: source, ...(declared && signatureOf(declared.declaration)) };
  }

  member(holder: Import, lineage: Lineage, name: string, owner: string): Callable {
    const member = memberIn(lineage, name)?.member;
    if (!member) {
      throw new InputError(
        'unknown-middleware',
        `${owner} has no method "${name}".`,
        suggest(name, lineage.members.keys(), 'Add the method.'),
      );
    }
    if (member.hidden) {
      throw new InputError(
        'unknown-middleware',
        `${owner}.${name} is not public, so the route files cannot call it.`,
        'Make it public.',
      );
    }
    return memberCallable(holder, lineage, member);
  }

  /**
   * Looks a name up among the exports of the file where it was written, then under
   * `middleware.paths`, then among that file's imports. A name in the config or a route.ini is
   * never shadowed by a controller.
   */
  find(name: string, origin: Origin): Named | undefined {
    const { file } = origin;
    const own = origin.source.controller.file;
    const isSource = this.isSource(origin);
    const key = `${isSource ? file : ''}\0${own}\0${name}`;
    return (
      remember(this.#found, key, () => {
        const inFile = isSource ? this.#exportedBy(file, name) : undefined;
        return (
          this.#fromOutput(inFile, origin) ??
          this.#fromFolders(name) ??
          (isSource ? this.#fromOutput(this.#importedBy(file, name), origin) : undefined) ??
          this.#exportedBy(own, name) ??
          null
        );
      }) ?? undefined
    );
  }

  /** What a name means in the file where it was written, as an editor would have it. */
  inFile(name: string, origin: Origin): Named | undefined {
    if (!this.isSource(origin)) return undefined;
    const named = this.#exportedBy(origin.file, name) ?? this.#importedBy(origin.file, name);
    return this.#fromOutput(named, origin);
  }

  /** Translates an import in the file of `origin` into one that works from the generated files. */
  inOutput(source: Import, value: Value | undefined, { file, source: at }: Origin): Import {
    if (file === at.controller.file || !at.holder) return source;
    return reachable(this.context.sources, source, value, { file, steps: at.holder.lineage.steps });
  }

  #fromOutput(named: Named | undefined, origin: Origin): Named | undefined {
    return named && { ...named, import: this.inOutput(named.import, named.declared, origin) };
  }

  /** Whether a name was written in code, and not in the config or a route.ini. */
  isSource({ file, source: { controller, holder } }: Origin): boolean {
    return (
      file === controller.file || holder?.lineage.chain.some((link) => link.file === file) === true
    );
  }

  /** An export of any scanned file: the last place where a schema or a transform is looked for. */
  findAnywhere(name: string): Named | undefined {
    const { sources } = this.context;
    const files = sources
      .filesDeclaring(name)
      .filter((file) =>
        sources.read(file).declarations.some(({ exports }) => exports.includes(name)),
      );
    const found = files.flatMap((file) => this.#exportedBy(file, name) ?? []);
    return this.#theOnly(name, found);
  }

  /** The export `name` of a project file or a package. */
  exportOf(from: string, specifier: string, name: string, localName: string): Named | undefined {
    const { sources } = this.context;
    const target = sources.resolve(from, specifier);
    if (target === undefined) return undefined;
    const inProject =
      target === 'package'
        ? undefined
        : namedExport(this.context.sources, target.file, name, localName);
    if (inProject && target !== 'package') inProject.import.built = target.built;
    // A bare specifier is kept, since it may lead somewhere else once the project is built.
    if (/^[./]/.test(specifier) || (target !== 'package' && !inProject)) return inProject;
    const source: Import = {
      from: specifier,
      package: true,
      export: name === '*' ? 'default' : name,
      name: localName,
    };
    return { id: `${specifier}#${source.export}`, ...inProject, import: source };
  }

  unknown(name: string, origin: Origin, role: Role): InputError {
    const { sources, settings } = this.context;
    const { source } = origin;
    const cause = whyMissing(sources, name, this.isSource(origin) ? origin.file : undefined);
    if (cause) {
      const message = `The ${role} "${name}" cannot be found: ${cause.reason}.`;
      return new InputError(`unknown-${role}`, message, cause.hint);
    }
    const file = source.controller.file;
    const known = [
      ...this.context.middlewareExports.keys(),
      ...settings.aliases.keys(),
      ...settings.middlewareGroups.keys(),
      ...(role === 'middleware' ? this.context.providers.keys() : []),
      ...exportNames(sources, file),
    ];
    const unexported = sources
      .read(file)
      .declarations.some(
        (declaration) => declaration.name === name && declaration.exports.length === 0,
      );
    let hint = suggest(
      name,
      known.filter((other) => other !== name),
      {
        hint: `Export it from ${role === 'middleware' ? 'src/middleware or ' : ''}the controller's file, import it there, or list it under middleware.aliases in the config.`,
        fixes: this.isSource(origin) ? [{ kind: 'import', name: name.split('.')[0]! }] : undefined,
      },
    );
    if (unexported) hint = `Export ${name} from ${file}.`;
    else if (source.holder?.lineage.members.has(name)) hint = didYouMean(name, `this.${name}`);
    return new InputError(`unknown-${role}`, `Unknown ${role} "${name}".`, hint);
  }

  #exportedBy(file: string, name: string): Named | undefined {
    const { declarations, reexports } = this.context.sources.read(file);
    if (
      !declarations.some(({ exports }) => exports.includes(name)) &&
      !reexports.some(({ as }) => as === name)
    )
      return undefined;
    const named = namedExport(this.context.sources, file, name, name);
    return named?.declared && this.isHandler(named.declared) ? undefined : named;
  }

  #importedBy(file: string, name: string): Named | undefined {
    const link = linkFor(this.context.sources, file, name);
    const named = link && this.exportOf(file, link.from, link.name, link.as);
    // The default export of a package is an object more often than a namespace.
    return name.includes('.') && !named?.declared ? undefined : named;
  }

  #fromFolders(name: string): Named | undefined {
    return this.#theOnly(name, this.context.middlewareExports.get(name) ?? []);
  }

  #theOnly(name: string, candidates: Named[]): Named | undefined {
    const distinct = [...groupBy(candidates, ({ id }) => id).values()];
    if (distinct.length > 1) {
      const files = distinct.map(([named]) => named!.import.from).join(' and ');
      throw new InputError(
        'ambiguous-name',
        `"${name}" is exported by ${files}.`,
        'Rename one, or choose with middleware.aliases in the config.',
      );
    }
    // Where both `auth.ts` and an `index.ts` that re-exports it have the name, `auth.ts` is
    // imported.
    return candidates.find((named) => named.declared?.file === named.import.from) ?? candidates[0];
  }
}
