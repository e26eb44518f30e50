import { CompletionItemKind, type CompletionItem } from 'vscode-languageserver';
import { ALL_METHODS, HTTP_METHODS } from '../../model/methods.js';
import { routeVariables } from '../../model/listing.js';
import { lineageOf } from '../../symbols/lineage.js';
import { exportNames, type Declared } from '../../symbols/lookup.js';
import { isSourceFile } from '../../text/words.js';
import type { ProjectView } from '../project-view.js';
import type { Comment, Kind } from '../written-tags.js';

/* The names that may stand where a tag takes a kind of value. */

const { EnumMember, Function, Interface, Method, Module, Variable } = CompletionItemKind;

export function items(
  names: Iterable<string>,
  kind: CompletionItemKind,
  detail?: string,
): CompletionItem[] {
  return Array.from(names, (label) => ({ label, kind, detail }));
}

function methodsOf(view: ProjectView, declared: Declared): string[] {
  const versions = [...lineageOf(view.snapshot.sources, declared).members.values()];
  return versions.flatMap((each) => (each.at(-1)!.member.hidden ? [] : each.at(-1)!.member.name));
}

function ownMethods(view: ProjectView, { file, holder }: Comment): string[] {
  return holder ? methodsOf(view, { file, declaration: holder }) : [];
}

function unroutedMethods(view: ProjectView, comment: Comment): string[] {
  const { file, holder } = comment;
  return ownMethods(view, comment).filter(
    (name) => !view.resolver.isHandler({ file, declaration: holder! }, name),
  );
}

/** What follows the dot in `Role.`, `guards.` or `this.`. */
function members(view: ProjectView, head: string, comment: Comment): CompletionItem[] {
  const { sources } = view.snapshot;
  const declared = view.resolver.declared(head, comment);
  const imports = isSourceFile(comment.file) ? sources.read(comment.file).imports : [];
  const link = imports.find(({ as, name }) => as === head && name === '*');
  const module = link && sources.resolve(comment.file, link.from);
  const names = [
    ...(head === 'this' ? unroutedMethods(view, comment) : []),
    ...(declared?.declaration.keys?.map(([key]) => key) ?? []),
    ...(declared ? methodsOf(view, declared) : []),
    ...(typeof module === 'object' ? exportNames(sources, module.file) : []),
  ];
  return items(
    names.map((name) => `${head}.${name}`),
    Method,
  );
}

/** The values that a file imports, or exports and does not route. */
function inFile(view: ProjectView, { file }: Comment): CompletionItem[] {
  if (!isSourceFile(file)) return [];
  const { imports, declarations } = view.snapshot.sources.read(file);
  const exported = declarations.filter(
    (declaration) =>
      declaration.exports.length > 0 &&
      declaration.name !== '' &&
      (declaration.kind !== 'type' || declaration.keys) &&
      !view.resolver.isHandler({ file, declaration }),
  );
  return [
    ...imports.flatMap(({ as, from, typeOnly }) => (typeOnly ? [] : items([as], Module, from))),
    ...exported.flatMap(({ name }) => items([name], Variable, 'this file')),
  ];
}

function exports(view: ProjectView, comment: Comment): CompletionItem[] {
  const { settings, middlewareExports } = view.resolver.context;
  return [
    ...[...settings.aliases].flatMap(([name, target]) => items([name], Function, target)),
    ...[...middlewareExports.keys()].flatMap((name) =>
      items([name], Function, middlewareExports.get(name)?.[0]?.import.from),
    ),
    ...inFile(view, comment),
  ];
}

function tokens(view: ProjectView): CompletionItem[] {
  const { providers } = view.resolver.context;
  return [...providers.keys()].flatMap((token) =>
    items([token], Interface, `provided by ${providers.get(token)!.handler.action}`),
  );
}

function routeParameters({ routes }: ProjectView, { file, doc, owner, holder }: Comment): string[] {
  const own = routes.filter(
    ({ place, action }) =>
      place.file === file && (owner === holder || action.split('.').at(-1) === owner?.name),
  );
  return [
    ...(doc.text.match(/(?<=\/\{\*?|\/:)[\w$]+/g) ?? []),
    ...own.flatMap(routeVariables).map(({ name }) => name),
  ];
}

/** `typed` is the part of the name that stands before the cursor. */
export function suggestions(
  view: ProjectView,
  kind: Kind,
  typed: string,
  comment: Comment,
): CompletionItem[] {
  const { settings } = view.resolver.context;
  const dot = typed.lastIndexOf('.');
  const inHolder = (): CompletionItem[] => members(view, typed.slice(0, dot), comment);
  switch (kind) {
    case 'middleware':
      if (dot > 0) return inHolder();
      return [
        ...[...settings.middlewareGroups].flatMap(([name, all]) =>
          items([name], Function, all.join(', ')),
        ),
        ...tokens(view),
        ...exports(view, comment),
        ...(comment.holder ? members(view, 'this', comment) : []),
      ];
    case 'export':
      return dot > 0 ? inHolder() : exports(view, comment);
    case 'code':
      return dot > 0 ? inHolder() : inFile(view, comment);
    case 'token':
      return tokens(view);
    case 'parameter':
      return (comment.owner?.parameters ?? [])
        .flatMap((each) => each.keys ?? each)
        .flatMap(({ name, type }) => (name ? items([name], Variable, type) : []));
    case 'routeParameter':
      return items(routeParameters(view, comment), Variable);
    case 'handler':
      return items(ownMethods(view, comment), Method);
    case 'environment': {
      const used = view.routes.flatMap(({ env = [] }) => env);
      const usual = ['development', 'test', 'production', 'all'];
      return items([...used, ...(settings.env ?? []), ...usual], EnumMember);
    }
    case 'method':
      return items(typed === '' ? HTTP_METHODS : ALL_METHODS, EnumMember);
    case 'group':
      return items(settings.groups.keys(), EnumMember);
    case 'version':
      return items([...settings.versions.keys(), 'none'], EnumMember);
    default:
      return Array.isArray(kind) ? items(kind as string[], EnumMember) : [];
  }
}
