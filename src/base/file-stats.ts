import { readdirSync, realpathSync, statSync, type Dirent, type Stats } from 'node:fs';
import { remember } from './collections.js';

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Empty for a folder that is not there, or cannot be read. */
export function entriesIn(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Finds the one true spelling of folders: without links, and in the disk's own letter case. */
export function realFolders(): (folder: string) => string {
  const known = new Map<string, string>();
  return (folder) =>
    remember(known, folder, () => (statOf(folder) ? realpathSync.native(folder) : folder));
}
