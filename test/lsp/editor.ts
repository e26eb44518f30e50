import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, vi } from 'vitest';
import {
  createMessageConnection,
  type Diagnostic,
  type Location,
  type MessageConnection,
  type PublishDiagnosticsParams,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { BIN, type Project } from '../support/project.js';

/** A client of the built CLI's server. Files are named from the project's folder. */
export class Editor {
  readonly child: ChildProcessWithoutNullStreams;
  readonly connection: MessageConnection;
  /** What the server has asked to be shown to the user. */
  readonly messages: string[] = [];
  readonly #texts = new Map<string, string>();
  readonly #published = new Map<string, PublishDiagnosticsParams>();
  readonly #versions = new Map<string, number>();

  private constructor(readonly project: Project) {
    this.child = project.start([BIN, 'lsp', '--stdio']);
    this.child.stderr.resume();
    this.connection = createMessageConnection(this.child.stdout, this.child.stdin);
    this.connection.onNotification(
      'textDocument/publishDiagnostics',
      (params: PublishDiagnosticsParams) => void this.#published.set(params.uri, params),
    );
    this.connection.onNotification(
      'window/showMessage',
      ({ message }: { message: string }) => void this.messages.push(message),
    );
    this.connection.onClose(() => this.connection.dispose());
    this.connection.listen();
  }

  static async start(project: Project, initializationOptions?: object) {
    const editor = new Editor(project);
    const params = { processId: null, rootUri: editor.uri('.'), capabilities: {} };
    await editor.connection.sendRequest('initialize', { ...params, initializationOptions });
    await editor.connection.sendNotification('initialized', {});
    return editor;
  }

  /** Returns the server's exit status. */
  async stop() {
    const exited = once(this.child, 'exit');
    await this.connection.sendRequest('shutdown');
    await this.connection.sendNotification('exit');
    return (await exited)[0] as number;
  }

  uri(file: string) {
    return pathToFileURL(this.project.path(file)).href;
  }

  fileOf(uri: string) {
    return relative(this.project.dir, fileURLToPath(uri));
  }

  #document(file: string) {
    return TextDocument.create('', '', 0, this.#texts.get(file) ?? this.project.read(file));
  }

  /** Opens a file or changes it, without saving. Returns the position of a `¦` in the text. */
  async type(file: string, marked = this.project.read(file)) {
    const text = marked.replace('¦', '');
    const version = (this.#versions.get(file) ?? 0) + 1;
    const [uri, isOpen] = [this.uri(file), this.#texts.has(file)];
    this.#versions.set(file, version);
    this.#texts.set(file, text);
    await (isOpen
      ? this.connection.sendNotification('textDocument/didChange', {
          textDocument: { uri, version },
          contentChanges: [{ text }],
        })
      : this.connection.sendNotification('textDocument/didOpen', {
          textDocument: { uri, version, text, languageId: 'typescript' },
        }));
    const position = this.#document(file).positionAt(marked.indexOf('¦'));
    return { textDocument: { uri }, position };
  }

  /** Opens a file as it is, and returns the position of the `¦` in a piece of its text. */
  at(file: string, piece: string) {
    const text = this.#document(file).getText();
    expect(text).toContain(piece.replace('¦', ''));
    return this.type(
      file,
      text.replace(piece.replace('¦', ''), () => piece),
    );
  }

  async closeAll() {
    for (const file of this.#texts.keys())
      await this.connection.sendNotification('textDocument/didClose', {
        textDocument: { uri: this.uri(file) },
      });
    this.#texts.clear();
  }

  save(file: string, text: string) {
    this.project.write({ [file]: text });
    const changes = [{ uri: this.uri(file), type: 2 }];
    return this.connection.sendNotification('workspace/didChangeWatchedFiles', { changes });
  }

  ask<Result>(method: string, params: object) {
    return this.connection.sendRequest<Result>(method, params);
  }

  /** The latest diagnostics of a file. For an open one, it waits for those of its current text. */
  async diagnostics(file: string): Promise<Diagnostic[]> {
    const latest = () => this.#published.get(this.uri(file));
    if (this.#texts.has(file))
      await vi.waitUntil(() => latest()?.version === this.#versions.get(file), {
        timeout: 30_000,
        interval: 10,
      });
    return latest()?.diagnostics ?? [];
  }

  /** Each diagnostic as its code and the text that it underlines. */
  async squiggles(file: string) {
    const found = await this.diagnostics(file);
    return found.map(({ code, range }) => `${code} ${this.#document(file).getText(range)}`);
  }

  /** A location as `file:line text`. */
  show({ uri, range }: Location) {
    const file = this.fileOf(uri);
    return `${file}:${range.start.line + 1} ${this.#document(file).getText(range)}`;
  }

  /** The texts that an edit would give, by file. */
  edited({ changes = {} }: WorkspaceEdit) {
    return Object.fromEntries(
      Object.entries(changes).map(([uri, edits]) => {
        const file = this.fileOf(uri);
        return [file, TextDocument.applyEdits(this.#document(file), edits)];
      }),
    );
  }
}
