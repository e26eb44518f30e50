import {
  RequestType,
  type Location,
  type RenameParams,
  type TextDocumentPositionParams,
  type WorkspaceEdit,
} from 'vscode-languageserver';

/*
 * The server's own requests, with which a client joins a rename in tags to TypeScript's rename in code.
 * Send them before TypeScript's edits are applied. Neither shows the user a message about the code.
 */

/**
 * At a declaration or any use of it in code: the edits in tags, route.ini files and the config's strings
 * that go with a rename of the declaration. At the local name of `import { a as b }`, only those of that
 * file. Null if no tag uses the name. A `{@link name}` inside a tag is among the edits, although
 * TypeScript's rename may have it too. It fails, with the reason, where the tags cannot be renamed safely.
 */
export const RENAME_IN_TAGS = new RequestType<RenameParams, WorkspaceEdit | null, void>(
  'docroute/renameInTags',
);

/**
 * At a name in a tag: the identifier in code at which to start TypeScript's rename. Null for a token and
 * for an alias, a group or a version of the config, which `textDocument/rename` renames whole, and for
 * anything else that has no such identifier.
 */
export const DECLARATION_OF = new RequestType<TextDocumentPositionParams, Location | null, void>(
  'docroute/declarationOf',
);
