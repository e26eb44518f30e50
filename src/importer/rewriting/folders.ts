import { existsSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { unique } from '../../base/collections.js';
import { listFiles } from '../../emit/disk/survey.js';
import { findSources } from '../../scanner/find.js';

/* Where the generated files go, and which folders the config names. Paths are from the project's root. */

/** `routes` in `src` or beside the app if nothing else will be in it, and else a folder inside that. */
export function outputFolder(
  root: string,
  appFile: string,
  remains: (file: string) => boolean,
): string {
  const sources = /^(?:.*\/)?src(?=\/)/.exec(appFile)?.[0] ?? posix.dirname(appFile);
  const folder = posix.join(sources, 'routes');
  const isUsed =
    listFiles(join(root, folder)).some((file) => remains(`${folder}/${file}`)) ||
    ['.js', '.ts'].some(
      (ending) => existsSync(join(root, folder + ending)) && remains(folder + ending),
    );
  return isUsed ? `${folder}/generated` : folder;
}

/** The paths to scan for these files: their folder of controllers or routes, unless another file in it has old tags. */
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
    const folder = /^(?:.*?\/)??(?:controller|handler|route|router)s?(?=\/)/i.exec(file)?.[0];
    return folder !== undefined && isClean(folder) ? folder : file;
  });
  return unique(paths).sort();
}
