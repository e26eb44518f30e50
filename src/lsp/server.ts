import {
  CodeLensRefreshRequest,
  createConnection,
  DidChangeWatchedFilesNotification,
  TextDocuments,
  TextDocumentSyncKind,
  type Connection,
  type InitializeParams,
  type InitializeResult,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { isRecord } from '../base/collections.js';
import { version } from '../run/version.js';
import { readyParser } from '../scanner/parsing/parser.js';
import { Diagnostics } from './diagnostics.js';
import { Documents } from './documents.js';
import { answerRequests, warn } from './features/index.js';
import { shieldProcess } from './project-code.js';
import { Projects } from './projects.js';
import type { ServedProject } from './served-project.js';

const WATCHED = '**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,json,ini,eta}';

/** Runs the language server on stdin and stdout, until the client ends it. */
export function serve(): void {
  const connection = createConnection(process.stdin, shieldProcess());
  connection.onInitialize(async (params) => {
    await readyParser();
    return start(connection, params);
  });
  connection.listen();
}

function start(connection: Connection, params: InitializeParams): InitializeResult {
  const options: unknown = params.initializationOptions;
  const { workspace } = params.capabilities;
  const documents = new Documents();
  const diagnostics = new Diagnostics(connection, documents);
  const warned = new Set<ServedProject>();
  const projects: Projects = new Projects({
    documents,
    isTrusted: !isRecord(options) || options.trusted !== false,
    onChecked(project) {
      diagnostics.publish(project, projects.openIn(project));
      // An edit in one file can change the guards that another's lenses show.
      if (workspace?.codeLens?.refreshSupport)
        void connection.sendRequest(CodeLensRefreshRequest.type);
      const { message } = project.problems.find(({ code }) => code === 'untrusted') ?? {};
      if (message === undefined || warned.has(project)) return;
      warned.add(project);
      warn(connection, message);
    },
  });

  const roots = params.workspaceFolders?.map(({ uri }) => uri) ?? [params.rootUri ?? ''];
  const folders = roots.flatMap((uri) => documents.pathOf(uri) ?? []);

  followEdits(connection, documents, projects);
  connection.onInitialized(() => {
    if (!workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    const watchers = [{ globPattern: WATCHED }];
    void connection.client.register(DidChangeWatchedFilesNotification.type, { watchers });
  });
  connection.onShutdown(async () => {
    await Promise.all(projects.all.map((project) => project.close()));
  });
  return {
    serverInfo: { name: 'docroute', version },
    capabilities: {
      ...answerRequests(connection, { documents, projects, diagnostics, folders }),
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    },
  };
}

function followEdits(connection: Connection, documents: Documents, projects: Projects): void {
  const synced = new TextDocuments(TextDocument);
  const touchAll = (): void => projects.all.forEach((project) => project.touch());
  synced.onDidChangeContent(({ document }) => {
    const path = documents.update(document);
    if (path !== undefined) projects.touch(path);
  });
  synced.onDidClose(({ document }) => {
    const path = documents.pathOf(document.uri);
    if (path === undefined) return;
    documents.close(path);
    touchAll();
  });
  synced.onDidSave(touchAll);
  connection.onDidChangeWatchedFiles(touchAll);
  synced.listen(connection);
}
