import { readdirSync, realpathSync, statSync, type Dirent, type Stats } from 'node:fs';
import { withBuffer } from './buffers.js';
import { remember } from './collections.js';

export function statOf(path: string): Stats | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats && withBuffer(path, stats);
  } catch {
    return undefined;
  }
}

/** A folder's entries. Empty if it does not exist or cannot be read. */
export function entriesIn(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/**
 * Returns a memoized function that gives a folder's real path: with links resolved, and in the
 * disk's letter case.
 */
export function realFolders(): (folder: string) => string {
  const known = new Map<string, string>();
  return (folder) =>
    remember(known, folder, () => (statOf(folder) ? realpathSync.native(folder) : folder));
}
