import { dirname, relative, sep } from 'node:path';

export function toPosix(path: string): string {
  return sep === '/' ? path : path.replaceAll(sep, '/');
}

export function isInside(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** The relative path between two absolute ones, with forward slashes. */
export function posixRelative(from: string, to: string): string {
  // A fast path for a `to` below `from`, since `relative` would resolve both paths first.
  const below = sep === '/' && to[from.length] === sep && to.startsWith(from);
  if (below && !/\/\.{0,2}(?:\/|$)/.test(to)) return to.slice(from.length + 1);
  return toPosix(relative(from, to));
}

/** A folder, and each one above it. */
export function* foldersFrom(start: string): Generator<string> {
  for (let folder = start; ; folder = dirname(folder)) {
    yield folder;
    if (dirname(folder) === folder) return;
  }
}
