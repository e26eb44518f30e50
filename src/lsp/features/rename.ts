import {
  LSPErrorCodes,
  ResponseError,
  type Location,
  type Range,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { formatPlace } from '../../model/problem.js';
import { isSourceFile, series } from '../../text/words.js';
import { filesMentioning } from '../app-files.js';
import { nameAt, nameInTag, type Cursor } from '../cursor.js';
import type { Span } from '../file-text.js';
import { declarationOf, identityOf, occurrencesOf, type Occurrence } from '../occurrences.js';
import type { ProjectView } from '../project-view.js';
import { wordsInCode } from '../source-text.js';
import { isShorthand } from '../written-tags.js';
import { computedUses } from './computed-names.js';
import { locationOf } from './navigation.js';

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
const TAG_NAME = /^[\p{L}_$][\p{L}\p{N}_$-]*$/u;

/** The edits of a rename, and a sentence for each thing that they leave undone. */
export interface Renaming {
  edit: Required<Pick<WorkspaceEdit, 'changes'>>;
  left: string[];
}

function refusal(reason: string): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestFailed, reason);
}

function isCode({ target }: Occurrence): boolean {
  return ['code', 'import', 'parameter'].includes(target.kind);
}

/** The occurrences that change with one. An import under another name is a name of that file alone. */
function namesakes({ view, views }: Cursor, name: Occurrence): [ProjectView, Occurrence][] {
  const identity = identityOf(view, name.target);
  const onlyIn = name.text === name.target.name ? undefined : view.pathOf(name.file);
  return views.flatMap((each) =>
    occurrencesOf(each, identity)
      .filter(({ text }) => text === name.text)
      .filter(({ file }) => onlyIn === undefined || each.pathOf(file) === onlyIn)
      .map((found): [ProjectView, Occurrence] => [each, found]),
  );
}

/** Where the code has a name: its declaration, or the import that gives it another name. */
function inCode(view: ProjectView, { target, text, file }: Occurrence): Location | undefined {
  if (text === target.name) return locationOf(view, target);
  const isImported = view.snapshot.sources.read(file).imports.some(({ as }) => as === text);
  return isImported ? locationOf(view, { kind: 'import', name: text, file }) : undefined;
}

export function declarationInCode(cursor: Cursor): Location | undefined {
  const name = nameInTag(cursor);
  return name && isCode(name) ? inCode(cursor.view, name) : undefined;
}

/** Undefined for a name that no tag has, which is TypeScript's alone. */
function renamable(cursor: Cursor): Occurrence | undefined {
  const name = nameAt(cursor);
  if (!name || namesakes(cursor, name).length === 0) return undefined;
  const { kind } = name.target;
  if (kind === 'parameter')
    throw refusal(`${name.text} is a parameter. Rename it in the handler, and then in its tags.`);
  if (kind === 'group' || kind === 'version')
    throw refusal(`A ${kind}'s name can be part of its routes' paths or names. Rename it by hand.`);
  if (isCode(name) && !inCode(cursor.view, name))
    throw refusal(`${name.text} is named after its file or its export. Rename that, and its tags.`);
  return name;
}

export function prepareRename(cursor: Cursor): Range | undefined {
  const name = renamable(cursor);
  return name && cursor.view.locate(cursor.file, name.span)?.range;
}

/** Refuses a rename that would miss tags, or after which a tag would name something else. */
function checkSafe(cursor: Cursor, name: Occurrence, newName: string): void {
  if (!(isCode(name) ? IDENTIFIER : TAG_NAME).test(newName))
    throw refusal(`"${newName}" cannot be used as a name here.`);
  for (const [view, { file, word }] of namesakes(cursor, name)) {
    const isMember = word!.text !== name.text;
    const taken = isMember ? undefined : view.resolver.resolve(newName, 'middleware', { file });
    const isToken = name.target.kind === 'token' && view.resolver.context.providers.has(newName);
    if ((taken || isToken) && newName !== name.text)
      throw refusal(`${newName} already names something else in ${file}.`);
  }
  for (const view of cursor.views) {
    for (const file of view.files.filter(isSourceFile)) {
      const path = view.pathOf(file);
      const isBroken =
        view.documents.syntaxError(path) ??
        view.snapshot.sources.files.summaryOf(file).problems?.find(({ code }) => code === 'syntax');
      if (isBroken && view.documents.current(path).text.includes(name.text))
        throw refusal(`${file} has a syntax error, so its tags cannot be renamed. Fix that first.`);
    }
  }
}

function spelled({ use, word, text, target, file }: Occurrence, newName: string): string {
  if (word!.isBareKey && !IDENTIFIER.test(newName)) return `'${newName}'`;
  if (!use || target.kind !== 'token' || !isShorthand(use.tag, word!)) return newName;
  // The parameter keeps its name.
  if (!word!.isNested) return `${text}='${newName}'`;
  const place = formatPlace({ file, line: use.place.line });
  throw refusal(`Write @${use.name}(${text}) at ${place} without quotes or a list first.`);
}

function addEdit(
  { edit }: Renaming,
  view: ProjectView,
  { file, span }: { file: string; span: Span },
  newText: string,
): void {
  const { uri, range } = view.locate(file, span)!;
  const edits = (edit.changes[uri] ??= []);
  // Two projects may share the file.
  if (!edits.some((other) => JSON.stringify(other.range) === JSON.stringify(range)))
    edits.push({ range, newText });
}

function inTags(cursor: Cursor, name: Occurrence, newName: string): Renaming {
  checkSafe(cursor, name, newName);
  const renaming: Renaming = { edit: { changes: {} }, left: [] };
  const all = namesakes(cursor, name);
  for (const [view, found] of all) addEdit(renaming, view, found, spelled(found, newName));
  for (const view of cursor.views) {
    const own = all.flatMap(([each, found]) => (each === view ? found : []));
    const places = computedUses(view, name, own);
    if (places.length > 0)
      renaming.left.push(
        `Code gives the name ${name.text} to ${series(places, 'and')}, so change it in that custom tag or config.`,
      );
  }
  const { target } = name;
  if ('place' in target && target.place.file.startsWith('../'))
    renaming.left.push(
      `${target.place.file} is shared, and only projects in which a file was opened have been changed.`,
    );
  return renaming;
}

/** The edits in tags alone, for a client that has TypeScript rename the code. */
export function renameInTags(cursor: Cursor, newName: string): Renaming | undefined {
  const name = nameAt(cursor);
  return name && namesakes(cursor, name).length > 0 ? inTags(cursor, name, newName) : undefined;
}

/**
 * A token or an alias is renamed whole, and so is a declaration that only tags use. Where other code may
 * use it, the declaration is left for TypeScript's rename, which follows all of those uses.
 */
export function rename(cursor: Cursor, newName: string): Renaming | undefined {
  const name = renamable(cursor);
  if (!name) return undefined;
  const renaming = inTags(cursor, name, newName);
  if (!isCode(name)) return renaming;

  const { view } = cursor;
  const declared = declarationOf(view, name.target)!;
  const users = filesMentioning(view, name.text).filter((file) =>
    wordsInCode(view.textOf(file).text, name.text).some(
      ({ start }) =>
        !isEdited(renaming, view, file, start) &&
        !(file === declared.file && start === declared.span.start),
    ),
  );
  const isOwn = name.target.kind === 'code' && name.text === name.target.name;
  if (isOwn && users.length === 0 && !declared.file.startsWith('../')) {
    addEdit(renaming, view, declared, newName);
    return renaming;
  }
  const { uri, range } = inCode(view, name)!;
  const place = `${view.fileOf(view.documents.pathOf(uri)!)}:${range.start.line + 1}`;
  const used = users.length > 0 ? `, since ${series(users.slice(0, 5), 'and')} may use it` : '';
  renaming.left.unshift(
    `Only the tags now say ${newName}${used}. Rename ${name.text} at ${place} with TypeScript's rename.`,
  );
  return renaming;
}

function isEdited({ edit }: Renaming, view: ProjectView, file: string, start: number): boolean {
  const { uri, range } = view.locate(file, { start, end: start })!;
  const at = JSON.stringify(range.start);
  return edit.changes[uri]?.some((each) => JSON.stringify(each.range.start) === at) ?? false;
}
