import {
  CodeActionKind,
  CompletionTriggerKind,
  MessageType,
  ShowMessageNotification,
  type Connection,
  type ServerCapabilities,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { posixRelative } from '../../base/file-paths.js';
import { Viewer } from '../cursor.js';
import type { Diagnostics } from '../diagnostics.js';
import type { Documents } from '../documents.js';
import { ProjectView } from '../project-view.js';
import type { Projects } from '../projects.js';
import { DECLARATION_OF, RENAME_IN_TAGS } from '../requests.js';
import { complete, TRIGGER_CHARACTERS } from './completion.js';
import { codeLenses, hover } from './hover.js';
import { definition, references, routeSymbols } from './navigation.js';
import { quickFixes } from './quick-fixes.js';
import { declarationInCode, prepareRename, rename, renameInTags, type Renaming } from './rename.js';
import { typedComment } from './typed-comment.js';

/** What the features share. */
export interface Workspace {
  documents: Documents;
  projects: Projects;
  diagnostics: Diagnostics;
  /** The folders that the editor has open. */
  folders: string[];
}

export function warn(connection: Connection, message: string): void {
  const type = MessageType.Warning;
  void connection.sendNotification(ShowMessageNotification.type, { type, message });
}

/** Answers the editor's requests, and returns the capabilities that say so. */
export function answerRequests(connection: Connection, workspace: Workspace): ServerCapabilities {
  const { documents, projects, diagnostics, folders } = workspace;
  const viewer = new Viewer(projects, documents);

  connection.onCompletion(async ({ textDocument, position, context }) => {
    const path = documents.pathOf(textDocument.uri);
    const good = path && documents.lastGood(path);
    const [project] = good ? projects.of(path) : [];
    if (!good || !project) return null;
    const text = documents.current(path);
    const offset = text.offsetAt(position);
    const comment = typedComment(posixRelative(project.home.root, path), text, offset, good);
    if (!comment) return null;
    // The names of the last check will do, so only the first one is waited for.
    if (!project.snapshot) await project.settled();
    const view = project.snapshot && new ProjectView(project.snapshot, project.routes, documents);
    const wasAsked = context?.triggerKind !== CompletionTriggerKind.TriggerCharacter;
    return complete(comment, text, offset, view, wasAsked);
  });
  connection.onHover(async (params) => {
    const cursor = await viewer.cursor(params);
    return cursor && hover(cursor);
  });
  connection.onCodeLens(async ({ textDocument }) => {
    const viewed = await viewer.file(textDocument);
    return viewed && codeLenses(viewed);
  });
  connection.onCodeAction(async ({ textDocument, range }) => {
    const viewed = await viewer.file(textDocument);
    return viewed && quickFixes(viewed, range, diagnostics.in(viewed.view.pathOf(viewed.file)));
  });
  connection.onDefinition(async (params) => {
    const cursor = await viewer.cursor(params);
    return cursor && definition(cursor);
  });
  connection.onReferences(async (params) => {
    const cursor = await viewer.cursor(params, true);
    return cursor && references(cursor, params.context.includeDeclaration);
  });
  connection.onWorkspaceSymbol(async ({ query }) => {
    for (const folder of folders) projects.at(folder);
    return (await viewer.views(projects.all)).flatMap((view) => routeSymbols(view, query));
  });

  const announced = (renaming: Renaming | undefined): WorkspaceEdit | null => {
    if (renaming?.left.length) warn(connection, renaming.left.join(' '));
    return renaming?.edit ?? null;
  };
  connection.onPrepareRename(async (params) => {
    const cursor = await viewer.cursor(params);
    return cursor && prepareRename(cursor);
  });
  connection.onRenameRequest(async (params) => {
    const cursor = await viewer.cursor(params, true);
    return announced(cursor && rename(cursor, params.newName));
  });
  connection.onRequest(RENAME_IN_TAGS, async (params) => {
    const cursor = await viewer.cursor(params, true);
    return announced(cursor && renameInTags(cursor, params.newName));
  });
  connection.onRequest(DECLARATION_OF, async (params) => {
    const cursor = await viewer.cursor(params);
    return (cursor && declarationInCode(cursor)) ?? null;
  });

  return {
    completionProvider: { triggerCharacters: TRIGGER_CHARACTERS },
    codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
    hoverProvider: true,
    codeLensProvider: {},
    definitionProvider: true,
    referencesProvider: true,
    workspaceSymbolProvider: true,
    renameProvider: { prepareProvider: true },
  };
}
