import { existsSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { unique } from '../../base/collections.js';
import { listFiles } from '../../emit/disk/survey.js';
import { findSources } from '../../scanner/find.js';
import { capitalize } from '../../text/words.js';
import type { SourceFile } from '../code/source-file.js';
import { specifiersIn } from './drafts.js';

/* Where new files go, and which folders the config names. Paths are from the project's root. */

/** Whether any of a file's code would mean something else in another folder. */
export function isTiedToFolder(source: SourceFile): boolean {
  return (
    /\b__(?:dir|file)name\b|\bimport\.meta\b|\b(?:require|import)\s*\((?!\s*['"][^'"]*['"]\s*\))|\brequire\.resolve\b/.test(
      source.text,
    ) ||
    specifiersIn(source).some(
      (node) => source.isInFunction(node) && source.text[node.start + 1] === '.',
    )
  );
}

/**
 * The name for a router's file that holds only handlers or middleware now: `routes/user.route.js`
 * gives `controllers/user.controller.js`. Undefined where that is taken, as its own name is.
 */
export function renamedFile(
  from: string,
  kind: 'controller' | 'middleware',
  isTaken: (file: string) => boolean,
): string | undefined {
  const folders = [`${kind}s`, kind].map((name) =>
    from.replace(/(?<=^|\/)route[rs]?s?\/.*/i, name),
  );
  const folder = folders.find(isTaken) ?? folders[kind === 'controller' ? 0 : 1]!;
  const file = from
    .replace(/^(?:.*?\/)??route[rs]?s?(?=\/)/i, () => folder)
    .replace(/route[rs]?s?(?=\.\w+$)/i, (word) => (word[0] === 'R' ? capitalize(kind) : kind));
  return isTaken(file) ? undefined : file;
}

/** `routes` in `src` or beside the app if nothing else will be in it, and else a folder inside that. */
export function outputFolder(
  root: string,
  appFile: string,
  remains: (file: string) => boolean,
  added: readonly string[],
): string {
  const sources = /^(?:.*\/)?src(?=\/)/.exec(appFile)?.[0] ?? posix.dirname(appFile);
  const folder = posix.join(sources, 'routes');
  const isUsed =
    listFiles(join(root, folder)).some((file) => remains(`${folder}/${file}`)) ||
    added.some((file) => file.startsWith(`${folder}/`)) ||
    ['.js', '.ts'].some(
      (ending) => existsSync(join(root, folder + ending)) && remains(folder + ending),
    );
  return isUsed ? `${folder}/generated` : folder;
}

/** The paths to scan for these files: their folder of controllers, unless another file in it has old tags. */
export function pathsToScan(
  root: string,
  files: readonly string[],
  hasTags: (text: string) => boolean,
): string[] {
  const isClean = (folder: string): boolean =>
    (findSources(join(root, folder), root, []) ?? []).every(
      (file) =>
        files.includes(file) ||
        !hasTags(readFileSync(join(root, file), 'latin1').replaceAll('\0', '')),
    );
  const paths = files.map((file) => {
    const folder = /^(?:.*?\/)??(?:controller|handler)s?(?=\/)/i.exec(file)?.[0];
    return folder !== undefined && isClean(folder) ? folder : file;
  });
  return unique(paths).sort();
}
