import type { Import } from '../model/expression.js';
import type { Callable } from '../model/route.js';
import type { Declaration, Link, Member, Sources } from '../model/source.js';
import { camelCase, capitalize, stemOf } from '../text/words.js';

export interface Declared {
  file: string;
  declaration: Declaration;
}

/** Where a name leads: to a declaration, into a package, or nowhere that can be found. */
type Found = Declared | 'package' | undefined;

export function holdsMembers({ kind }: Declaration): boolean {
  return kind === 'class' || kind === 'object' || kind === 'instance';
}

/** Follows an export through any re-exports. */
export function findExport(
  sources: Sources,
  file: string,
  name: string,
  seen = new Set<string>(),
): Found {
  if (seen.has(`${file}#${name}`)) return undefined;
  seen.add(`${file}#${name}`);
  const { declarations, reexports, commonjs } = sources.read(file);
  // The default export of a CommonJS module is the module itself.
  const names = name === '*' || (name === 'default' && commonjs) ? ['*', 'default'] : [name];
  const candidates = declarations.filter(({ exports }) => exports.some((as) => names.includes(as)));
  const declaration = candidates.find(({ kind }) => kind !== 'type') ?? candidates[0];
  if (declaration) return { file, declaration };

  const named = reexports.find(({ as }) => names.includes(as));
  if (named) return follow(sources, file, named, seen);
  let inPackage: Found;
  for (const { as, from } of reexports) {
    const found = as === '' ? follow(sources, file, { as, from, name }, seen) : undefined;
    if (typeof found === 'object') return found;
    inPackage ??= found;
  }
  return inPackage;
}

export function follow(sources: Sources, file: string, link: Link, seen?: Set<string>): Found {
  const target = sources.resolve(file, link.from);
  return typeof target === 'object' ? findExport(sources, target.file, link.name, seen) : target;
}

/** The import behind a name that a file uses, where `ns.Name` counts as an import of `Name`. */
export function linkFor(sources: Sources, file: string, dotted: string): Link | undefined {
  const [head, member, ...rest] = dotted.split('.');
  const link = sources.read(file).imports.find(({ as }) => as === head);
  if (!link || member === undefined) return link;
  const isWhole = link.name === '*' || link.name === 'default';
  return isWhole && rest.length === 0 ? { as: member, from: link.from, name: member } : undefined;
}

/** What a name means at the top level of a file. */
export function findLocal(sources: Sources, file: string, dotted: string): Found {
  const link = linkFor(sources, file, dotted);
  if (link) return follow(sources, file, link);
  const { declarations, imports } = sources.read(file);
  const name = dotted.replace(/^(?:module\.)?exports\./, '');
  const declaration = declarations.findLast((candidate) => candidate.name === name);
  if (declaration) return { file, declaration };
  // A name that is neither declared nor imported is a global, such as Error.
  const origin = imports.find(({ as }) => as === dotted.split('.')[0]);
  return !origin || sources.resolve(file, origin.from) === 'package' ? 'package' : undefined;
}

/** Every name that a file exports, with those of the project files that it passes on whole. */
export function exportNames(sources: Sources, file: string, seen = new Set<string>()): string[] {
  if (seen.has(file)) return [];
  seen.add(file);
  const { declarations, reexports } = sources.read(file);
  const passedOn = reexports.flatMap(({ as, from }) => {
    const target = as === '' ? sources.resolve(file, from) : undefined;
    if (typeof target !== 'object') return as === '' ? [] : [as];
    return exportNames(sources, target.file, seen).filter((name) => name !== 'default');
  });
  return [
    ...declarations.flatMap(({ kind, exports }) => (kind === 'type' ? [] : exports)),
    ...passedOn,
  ];
}

/** What to call a declaration. An anonymous default export goes by its file. */
export function nameOf({ file, declaration }: Declared): string {
  const exported = declaration.exports.find((as) => as !== 'default' && as !== '*');
  const name = exported ?? (declaration.name || camelCase(stemOf(file)));
  return declaration.kind === 'class' && !declaration.name ? capitalize(name) : name;
}

export function importOf(sources: Sources, declared: Declared): Import {
  const { file, declaration } = declared;
  const name = nameOf(declared);
  const exported = declaration.exports.includes(name) ? name : declaration.exports[0]!;
  return { from: file, export: exported, name, commonjs: sources.read(file).commonjs };
}

/** The declaration behind an import of generated code. Undefined for a package's. */
export function declarationOf(sources: Sources, source: Import): Declared | undefined {
  const found = source.package ? undefined : findExport(sources, source.from, source.export);
  return typeof found === 'object' ? found : undefined;
}

/** What a callable can tell about the function behind it. */
export function signatureOf({
  parameters,
  wrapped,
  async,
  behaviour,
}: Member): Pick<Callable, 'arity' | 'async' | 'lengthWithoutNext'> {
  if (!parameters || wrapped) return {};
  const firstOptional = parameters.findIndex((parameter) => parameter.optional);
  const mayTakeNext =
    behaviour?.callsNext ??
    parameters
      .slice(0, 3)
      .some(
        ({ name, rest = name, type = '' }) =>
          /^_?(?:next|done|cb|callback|args|rest)$/.test(rest) || /=>|Function/.test(type),
      );
  return {
    arity: firstOptional < 0 ? parameters.length : firstOptional,
    async,
    lengthWithoutNext: mayTakeNext ? undefined : parameters.length,
  };
}
