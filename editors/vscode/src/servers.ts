import { commands, languages, window, workspace } from 'vscode';
import type { LogOutputChannel, TextDocument } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { createClient, DOCUMENTS } from './client.js';
import { installationOf, obstacleOf, projectOf, type Installation } from './installation.js';

/** One language server for each copy of docroute that an opened file belongs to. */
export class Servers {
  readonly #clients = new Map<string, Promise<LanguageClient | undefined>>();
  /**
   * The installation of each opened file of a project, or undefined where none is installed. Files of
   * no project go to every server, since a shared package may hold guards and types.
   */
  readonly #owners = new Map<string, string | undefined>();
  readonly #warned = new Set<string>();

  constructor(private readonly output: LogOutputChannel) {}

  /** Starts the server of a document's project, unless it runs. */
  open(document: TextDocument): void {
    const { uri } = document;
    const project = languages.match(DOCUMENTS, document) > 0 && projectOf(uri.fsPath);
    // The user has trusted only the workspace, and its dependencies are no projects of theirs.
    if (!project || !workspace.getWorkspaceFolder(uri)) return;
    if (/[\\/]node_modules[\\/]/.test(project)) return;
    const commandLine = workspace.getConfiguration('docroute', uri).get<string[]>('command', []);
    const installation = installationOf(project, commandLine);
    this.#owners.set(uri.toString(), installation?.id);
    if (!installation) {
      const fix = 'Install its dependencies, or say how to run it in the setting docroute.command.';
      void this.#warn(`docroute is not installed in ${project}. ${fix}`);
    } else if (!this.#clients.has(installation.id)) {
      this.#clients.set(installation.id, this.#start(installation));
    }
  }

  async stop(): Promise<void> {
    await Promise.allSettled([...this.#clients.values()].map(async (each) => (await each)?.stop()));
  }

  async #start(installation: Installation): Promise<LanguageClient | undefined> {
    const obstacle = await obstacleOf(installation);
    if (obstacle) return void this.#warn(obstacle);
    const serves = (uri: string): boolean =>
      !this.#owners.has(uri) || this.#owners.get(uri) === installation.id;
    const client = createClient(installation, serves, this.output);
    // The client shows its own failure.
    await client.start().catch(() => undefined);
    return client;
  }

  async #warn(message: string): Promise<void> {
    if (this.#warned.has(message)) return;
    this.#warned.add(message);
    this.output.warn(message);
    if (await window.showWarningMessage(message, 'Try Again'))
      await commands.executeCommand('docroute.restart');
  }
}
