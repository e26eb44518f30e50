import { existsSync, realpathSync } from 'node:fs';
import { join, relative } from 'node:path';
import { foldersFrom, isInside } from '../base/file-paths.js';

export function real(path: string): string {
  return existsSync(path) ? realpathSync(path) : path;
}

/**
 * Rewrites a path that reaches the project through a symbolic link, as `$PWD/src` may, to start at
 * the project's real root. Links inside the project are kept.
 */
export function underRoot(root: string, path: string): string {
  for (const folder of [...foldersFrom(path)].reverse()) {
    const entry = real(folder);
    if (isInside(root, entry)) return join(entry, relative(folder, path));
  }
  return path;
}

/** Where a folder is, or will be once it is made. */
function realToBe(folder: string): string {
  const existing = [...foldersFrom(folder)].find((each) => existsSync(each))!;
  return join(real(existing), relative(existing, folder));
}

/**
 * The folder from which relative imports in generated files are computed. Node resolves a symbolic
 * link before it reads a file's imports, so that is the real path of `out`, unless the sources lie
 * behind the same link.
 */
export function importBase(out: string, sources: string): string {
  const shared = [...foldersFrom(out)].find((folder) => isInside(folder, sources)) ?? out;
  const followed = realToBe(out);
  return followed === join(realToBe(shared), relative(shared, out)) ? out : followed;
}
