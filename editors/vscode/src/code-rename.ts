import { commands, Location, workspace, WorkspaceEdit, type Range, type Uri } from 'vscode';

/** What TypeScript would change in code. */
export interface CodeRename {
  edit: WorkspaceEdit;
  /** It began at an imported name, and writes `import { old as new }`, which changes that file alone. */
  isLocal: boolean;
}

let isAsking = false;

/** VS Code takes the first provider that answers, so ours must be silent while TypeScript's is asked. */
export function isAskingTypeScript(): boolean {
  return isAsking;
}

async function askTypeScript({ uri, range }: Location, newName: string) {
  // TypeScript answers only for open documents.
  await workspace.openTextDocument(uri);
  isAsking = true;
  try {
    const command = 'vscode.executeDocumentRenameProvider';
    const edit = await commands.executeCommand<WorkspaceEdit>(command, uri, range.start, newName);
    return edit.entries().flatMap(([file, edits]) => edits.map((each) => ({ file, each })));
  } catch {
    // The command rejects where there is nothing to rename.
    return [];
  } finally {
    isAsking = false;
  }
}

export function hasEditAt(edit: WorkspaceEdit, file: Uri, range: Range): boolean {
  return edit.get(file).some((other) => other.range.intersection(range));
}

/**
 * TypeScript's rename from an identifier, or undefined if it has none there. TypeScript stops at an
 * `export { old }`, and keeps the old name as an alias. Tags change on both sides of it, so this goes on.
 */
export async function renameInCode(
  start: Location,
  newName: string,
): Promise<CodeRename | undefined> {
  const edit = new WorkspaceEdit();
  let isLocal = false;
  const starts = [start];
  for (const location of starts) {
    for (const { file, each } of await askTypeScript(location, newName)) {
      if (hasEditAt(edit, file, each.range)) continue;
      const keepsExport = each.newText.startsWith(`${newName} as `);
      if (keepsExport) starts.push(new Location(file, each.range));
      isLocal ||= each.newText.endsWith(` as ${newName}`);
      edit.replace(file, each.range, keepsExport ? newName : each.newText);
    }
  }
  return edit.size > 0 ? { edit, isLocal } : undefined;
}
