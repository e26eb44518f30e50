import { Location } from 'vscode';
import type * as lsp from 'vscode-languageclient/node';
import { hasEditAt, isAskingTypeScript, renameInCode } from './code-rename.js';

/**
 * Makes one rename of TypeScript's edits in code and the server's edits in tags, whichever of the two
 * it starts in. The server's own requests are described in src/lsp/requests.ts of the repository.
 */
export function jointRename(getClient: () => lsp.LanguageClient): lsp.Middleware {
  return {
    prepareRename: (document, position, token, next) =>
      isAskingTypeScript() ? undefined : next(document, position, token),

    async provideRenameEdits(document, position, newName, token, next) {
      if (isAskingTypeScript()) return undefined;
      const client = getClient();
      const { code2ProtocolConverter: toProtocol, protocol2CodeConverter: toCode } = client;
      const at = toProtocol.asTextDocumentPositionParams(document, position);

      const declared = await client.sendRequest<lsp.Location | null>('docroute/declarationOf', at);
      const start = declared ? toCode.asLocation(declared) : new Location(document.uri, position);
      const code = await renameInCode(start, newName);
      // No code has a token or an alias. For another name, the server says what is left to do.
      if (!code) return next(document, position, newName, token);

      const tags = await client.sendRequest<lsp.WorkspaceEdit | null>('docroute/renameInTags', {
        ...at,
        newName,
      });
      for (const [file, edits] of (await toCode.asWorkspaceEdit(tags))?.entries() ?? []) {
        if (code.isLocal && file.toString() !== start.uri.toString()) continue;
        // Both rename a `{@link name}`, and edits must not overlap.
        for (const { range, newText } of edits)
          if (!hasEditAt(code.edit, file, range)) code.edit.replace(file, range, newText);
      }
      return code.edit;
    },
  };
}
