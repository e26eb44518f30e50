import type { Import } from '../model/expression.js';
import type { Callable } from '../model/route.js';
import type { Declaration, Link, Member, SourceModule, Sources } from '../model/source.js';
import { camelCase, capitalize, stemOf } from '../text/words.js';
import {
  ExportSearch,
  isWholeModule,
  listExports,
  type Match,
  type SearchResult,
} from './export-search.js';

export interface Declared {
  file: string;
  declaration: Declaration;
}

export function holdsMembers({ kind }: Declaration): boolean {
  return kind === 'class' || kind === 'object' || kind === 'instance';
}

/** The declaration that a module exports under one of `names`. A value goes before a type of its name. */
export function declarationExportedAs(
  { declarations }: SourceModule,
  names: string[],
): Declaration | undefined {
  const candidates = declarations.filter(({ exports }) => exports.some((as) => names.includes(as)));
  return candidates.find(({ kind }) => kind !== 'type') ?? candidates[0];
}

/** A module as a whole stands for its `module.exports = …` or its default export. */
class DeclarationSearch extends ExportSearch<Declared> {
  protected exportNamesFor(module: SourceModule, name: string): string[] {
    return isWholeModule(module, name) ? ['*', 'default'] : [name];
  }

  protected declared(file: string, as: string): Match<Declared> | undefined {
    const module = this.sources.read(file);
    const declaration = declarationExportedAs(module, this.exportNamesFor(module, as));
    return declaration && { result: { file, declaration } };
  }
}

/** The declaration behind a file's export. */
export function findExport(sources: Sources, file: string, name: string): SearchResult<Declared> {
  return new DeclarationSearch(sources).exported(file, name);
}

/** The import behind a name that a file uses, where `ns.Name` counts as an import of `Name`. */
export function linkFor(sources: Sources, file: string, dotted: string): Link | undefined {
  const [head, member, ...rest] = dotted.split('.');
  const link = sources.read(file).imports.find(({ as }) => as === head);
  if (!link || member === undefined) return link;
  const isWhole = link.name === '*' || link.name === 'default';
  return isWhole && rest.length === 0 ? { as: member, from: link.from, name: member } : undefined;
}

/**
 * The declaration behind a name at the top level of a file, whether it is declared there or
 * imported.
 */
export function findLocal(sources: Sources, file: string, dotted: string): SearchResult<Declared> {
  const link = linkFor(sources, file, dotted);
  if (link) return new DeclarationSearch(sources).imported(file, link.from, link.name);
  const { declarations, imports } = sources.read(file);
  const name = dotted.replace(/^(?:module\.)?exports\./, '');
  const declaration = declarations.findLast((candidate) => candidate.name === name);
  if (declaration) return { file, declaration };
  // A name that is neither declared nor imported is a global, such as Error.
  const origin = imports.find(({ as }) => as === dotted.split('.')[0]);
  return !origin || sources.resolve(file, origin.from) === 'package' ? 'package' : undefined;
}

export function exportNames(sources: Sources, file: string): string[] {
  return listExports(sources, file).names;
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

/**
 * A function's arity and whether it is async. Nothing is known of one that is wrapped, as in
 * `wrap(fn)`.
 */
export function signatureOf({
  parameters,
  wrapped,
  async,
  behaviour,
  hasOwnType,
  standsFor,
  usesThis,
}: Member): Omit<Callable, 'import' | 'member' | 'construct'> {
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
  const isOpen = hasOwnType ?? usesThis ?? standsFor ?? parameters.at(-1)?.rest;
  return {
    length: isOpen === undefined ? parameters.length : undefined,
    usesThis,
    arity: firstOptional < 0 ? parameters.length : firstOptional,
    async,
    lengthWithoutNext: mayTakeNext ? undefined : parameters.length,
  };
}
