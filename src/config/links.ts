import { existsSync, realpathSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { foldersFrom } from './project.js';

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
    if (entry === root || entry.startsWith(root + sep)) return join(entry, relative(folder, path));
  }
  return path;
}
