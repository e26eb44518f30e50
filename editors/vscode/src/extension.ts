import { commands, window, workspace, type ExtensionContext } from 'vscode';
import { Servers } from './servers.js';

let servers: Servers | undefined;

export function activate(context: ExtensionContext): void {
  const output = window.createOutputChannel('docroute', { log: true });
  const restart = async (): Promise<void> => {
    const old = servers;
    servers = new Servers(output);
    for (const document of workspace.textDocuments) servers.open(document);
    await old?.stop();
  };
  context.subscriptions.push(
    output,
    commands.registerCommand('docroute.restart', restart),
    workspace.onDidOpenTextDocument((document) => servers?.open(document)),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration('docroute.command')) await restart();
    }),
  );
  void restart();
}

export async function deactivate(): Promise<void> {
  await servers?.stop();
}
