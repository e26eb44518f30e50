import { existsSync, realpathSync } from 'node:fs';
import { join, relative } from 'node:path';
import { foldersFrom, isInside } from '../base/file-paths.js';

export function real(path: string): string {
  return existsSync(path) ? realpathSync(path) : path;
}

/**
 * Spells a path that reaches the project through a link, as `$PWD/src` may, from the project's real
 * root. Links inside the project are part of its layout, and stay.
 */
export function underRoot(root: string, path: string): string {
  for (const folder of [...foldersFrom(path)].reverse()) {
    const entry = real(folder);
    if (isInside(root, entry)) return join(entry, relative(folder, path));
  }
  return path;
}
