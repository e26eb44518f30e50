import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { unique } from '../../base/collections.js';
import { foldersFrom, posixRelative } from '../../base/file-paths.js';
import { statOf } from '../../base/file-stats.js';

/** The folder that a folder, file or glob starts from. */
function folderOf(path: string): string {
  const start = [...foldersFrom(path)].find((each) => existsSync(each))!;
  return statOf(start)?.isDirectory() ? start : dirname(start);
}

/**
 * The folders from which `folderPrefixes` counts. Those of the config come before those of a flag,
 * so that a URL stays the same when only a subfolder is scanned.
 */
export function prefixRoots(root: string, configured: string[], scanned: string[]): string[] {
  const outerFirst = (paths: string[]): string[] =>
    paths.map((path) => posixRelative(root, folderOf(path))).sort((a, b) => a.length - b.length);
  return unique([...outerFirst(configured), ...outerFirst(scanned)]);
}
