import { readdirSync, realpathSync, type Dirent } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import type FastGlob from 'fast-glob';
import { isInside, posixRelative } from '../base/file-paths.js';
import { realFolders, statOf } from '../base/file-stats.js';

export const SOURCE_ENDINGS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs'];

const SOURCE = /\.(?:[cm]?[jt]s|[jt]sx)$/;
const NOT_A_CONTROLLER =
  /(?:^|\/)(?:\.[^/]*|docroute\.config\.\w+)$|[.-](?:test|spec)\.\w+$|\.d(?:\.\w+)?\.[cm]?ts$/;
const SKIPPED_FOLDER =
  /(?:^|\/)(?:node_modules|__tests__|__mocks__|\.(?!well-known\/)[^/.][^/]*)\//;

/** Loads fast-glob on first use, since most projects list only folders. */
export function fastGlob(): typeof FastGlob {
  return createRequire(import.meta.url)('fast-glob') as typeof FastGlob;
}

/** Whether a path below a scanned folder is a source file, or a folder that may hold some. */
export function isScannable(path: string, isFolder: boolean): boolean {
  if (SKIPPED_FOLDER.test(isFolder ? `${path}/` : path)) return false;
  return isFolder || (SOURCE.test(path) && !NOT_A_CONTROLLER.test(path));
}

/**
 * Splits a path at its first part that is a pattern and does not exist under that very name,
 * so that folders such as `app (old)` and `[admin]` are never read as globs.
 */
export function splitGlob(path: string): { base: string; pattern?: string } {
  const rest: string[] = [];
  let base = path;
  for (; !statOf(base) && dirname(base) !== base; base = dirname(base))
    rest.unshift(basename(base));
  const pattern = rest.join('/');
  const isPattern = /[*?[{(!\\]/.test(pattern) && fastGlob().isDynamicPattern(pattern);
  return isPattern ? { base, pattern } : { base: path };
}

/** The source files that a folder, file or glob stands for; undefined if it does not exist. */
export function findSources(
  path: string,
  root: string,
  ignore: readonly string[],
): string[] | undefined {
  const { base, pattern } = splitGlob(path);
  const stats = statOf(base);
  if (!stats) return undefined;
  const prefix = posixRelative(root, base);
  if (!stats.isDirectory()) return SOURCE.test(base) ? [prefix] : [];

  let files = walk(base, pattern, [realpathSync(base)]).map((file) =>
    prefix ? `${prefix}/${file}` : file,
  );
  if (prefix === '') files = files.filter((file) => !/^tests?\//.test(file));
  return ignore.length > 0 ? withoutIgnored(files, base, root, ignore) : files;
}

interface Found {
  path: string;
  dirent: Pick<Dirent, 'isFile' | 'isDirectory' | 'isSymbolicLink'>;
}

function entriesIn(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    // The folder was deleted after its parent was listed.
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw error;
  }
}

function allUnder(folder: string, inner = '', found: Found[] = []): Found[] {
  for (const dirent of entriesIn(join(folder, inner))) {
    const path = inner + dirent.name;
    if (!dirent.isDirectory()) found.push({ path, dirent });
    else if (isScannable(path, true)) allUnder(folder, `${path}/`, found);
  }
  return found;
}

function matching(folder: string, pattern: string): Found[] {
  // A pattern that matches a folder takes in what is under it.
  return fastGlob().sync([pattern, `${pattern}/**`], {
    cwd: folder,
    dot: true,
    onlyFiles: false,
    objectMode: true,
    // Links are followed by the caller, where a loop of them can be cut.
    followSymbolicLinks: false,
    ignore: ['**/node_modules/**', '**/.git/**'],
  });
}

function walk(folder: string, pattern: string | undefined, visited: string[]): string[] {
  const entries = pattern === undefined ? allUnder(folder) : matching(folder, pattern);
  const files: string[] = [];
  for (const { path, dirent } of entries) {
    const target = dirent.isSymbolicLink() ? statOf(join(folder, path)) : dirent;
    if (!target || !isScannable(path, target.isDirectory())) continue;
    if (target.isFile()) files.push(path);
    else if (target.isDirectory() && dirent.isSymbolicLink()) {
      const real = realpathSync(join(folder, path));
      if (visited.some((seen) => isInside(seen, real) || isInside(real, seen))) continue;
      for (const file of walk(real, undefined, [...visited, real])) files.push(`${path}/${file}`);
    }
  }
  return files;
}

/** `ignore` holds folders, files and globs. A glob that starts with `**` applies at any depth. */
function withoutIgnored(
  files: string[],
  base: string,
  root: string,
  ignore: readonly string[],
): string[] {
  const realFolder = realFolders();
  const spellings = (path: string): string[] => [
    path,
    join(realFolder(dirname(path)), basename(path)),
  ];
  const folders: string[] = [];
  const matched = new Set<string>();
  for (const entry of ignore) {
    const anywhere = entry.startsWith('**') && !isAbsolute(entry);
    const { base: from, pattern } = anywhere
      ? { base, pattern: entry }
      : splitGlob(resolve(root, entry));
    if (pattern === undefined) folders.push(from);
    else for (const file of walk(from, pattern, [from])) matched.add(join(from, file));
  }
  const isIgnored = (path: string): boolean =>
    matched.has(path) || folders.some((folder) => isInside(folder, path));
  return files.filter((file) => !spellings(join(root, file)).some(isIgnored));
}
