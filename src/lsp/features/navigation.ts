import { SymbolKind, type Location, type SymbolInformation } from 'vscode-languageserver';
import { groupBy } from '../../base/collections.js';
import { formatPath } from '../../model/path/segments.js';
import { functionOf } from '../../symbols/definitions.js';
import { nameAt, nameInTag, type Cursor } from '../cursor.js';
import type { Target } from '../name-resolver.js';
import { declarationOf, identityOf, occurrencesOf } from '../occurrences.js';
import type { ProjectView } from '../project-view.js';

export function locationOf(view: ProjectView, target: Target | undefined): Location | undefined {
  const declared = target && declarationOf(view, target);
  return declared && view.locate(declared.file, declared.span);
}

/** An alias leads to its function, or to its key in the config if that function is a package's. */
export function definition(cursor: Cursor): Location | undefined {
  const { target } = nameInTag(cursor) ?? {};
  return locationOf(cursor.view, (target && 'leadsTo' in target && target.leadsTo) || target);
}

export function references(cursor: Cursor, withDeclaration: boolean): Location[] | undefined {
  const found = nameAt(cursor);
  if (!found) return undefined;
  const identity = identityOf(cursor.view, found.target);
  const declared = locationOf(cursor.view, found.target);
  const uses = cursor.views.flatMap((view) =>
    occurrencesOf(view, identity, true).flatMap(({ file, span }) => view.locate(file, span) ?? []),
  );
  // In code, TypeScript's own server lists the declaration.
  const all = groupBy([declared ?? [], uses].flat(), (location) => JSON.stringify(location));
  if (!withDeclaration || !found.word) all.delete(JSON.stringify(declared));
  return Array.from(all.values(), ([first]) => first!);
}

/** Whether the characters of a query stand in a name in their order, as editors match symbols. */
function matches(name: string, query: string): boolean {
  let at = 0;
  return [...query].every((char) => (at = name.indexOf(char, at) + 1) > 0);
}

/** Each route as a symbol such as `GET /users/{id}`, which leads to its handler. */
export function routeSymbols(view: ProjectView, query: string): SymbolInformation[] {
  const wanted = query.toLowerCase().replace(/(?<=\/):(\w+)/g, '{$1');
  return view.routes.flatMap(({ methods, segments, handler, action, place }) => {
    const name = `${methods.join('|')} ${formatPath(segments)}`;
    if (!matches(name.toLowerCase(), wanted)) return [];
    const own = functionOf(handler, view.snapshot.sources);
    const at = own ? { file: own.file, line: own.member.line, column: own.member.column } : place;
    const location = view.locate(at.file, view.spanAt(at));
    return location ? { name, kind: SymbolKind.Function, containerName: action, location } : [];
  });
}
