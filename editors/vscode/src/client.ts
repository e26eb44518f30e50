import type { LogOutputChannel } from 'vscode';
import { LanguageClient, type Middleware } from 'vscode-languageclient/node';
import type { Installation } from './installation.js';
import { jointRename } from './rename.js';

export const DOCUMENTS = [
  ...['typescript', 'typescriptreact', 'javascript', 'javascriptreact'].map((language) => ({
    scheme: 'file',
    language,
  })),
  { scheme: 'file', pattern: '**/route.ini' },
];

/** Holds back every message about a document that `serves` does not accept. */
function onlyAbout(serves: (uri: string) => boolean): Middleware {
  const isForeign = (params: unknown): boolean => {
    const uri = (params as { textDocument?: { uri: string } } | undefined)?.textDocument?.uri;
    return uri !== undefined && !serves(uri);
  };
  return {
    sendRequest: async (type, params, token, next) =>
      isForeign(params) ? (null as never) : next(type, params, token),
    sendNotification: async (type, next, params) =>
      isForeign(params) ? undefined : next(type, params),
  };
}

/** A client, not yet started, for the documents that `serves` accepts. */
export function createClient(
  { command, args, cwd }: Installation,
  serves: (uri: string) => boolean,
  outputChannel: LogOutputChannel,
): LanguageClient {
  const client: LanguageClient = new LanguageClient(
    'docroute',
    { command, args: [...args, 'lsp', '--stdio'], options: { cwd } },
    {
      documentSelector: DOCUMENTS,
      outputChannel,
      middleware: { ...onlyAbout(serves), ...jointRename(() => client) },
    },
  );
  return client;
}
