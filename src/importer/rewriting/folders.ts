import { existsSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { unique } from '../../base/collections.js';
import { listFiles } from '../../emit/disk/survey.js';
import { findSources } from '../../scanner/find.js';
import { capitalize, stemOf } from '../../text/words.js';
import type { Node } from 'oxc-parser';
import type { SourceFile } from '../code/source-file.js';
import { contains } from '../../scanner/parsing/ast/tree.js';
import { specifiersIn } from './drafts.js';

/* Where new files go, and which folders the config names. Paths are from the project's root. */

const ROUTES_FOLDER = /(?<=^|\/)route[rs]?s?(?=\/)/i;

/** Whether any of this code would mean something else in another folder. */
export function isTiedToFolder(source: SourceFile, pieces: readonly Node[]): boolean {
  const isLazy = (node: Node): boolean =>
    source.isInFunction(node) && source.text[node.start + 1] === '.';
  return pieces.some(
    (piece) =>
      /\b__(?:dir|file)name\b|\bimport\.meta\b|\b(?:require|import)\s*\((?!\s*['"][^'"]*['"]\s*\))|\brequire\.resolve\b/.test(
        source.textOf(piece),
      ) || specifiersIn(source).some((node) => contains(piece, node) && isLazy(node)),
  );
}

/** A free name for the file that takes a router's handlers or middleware: `user.route.js` gives `user.controller.js`. */
export function extractedFileName(
  from: string,
  kind: 'controller' | 'middleware',
  { isTied, isEntry }: { isTied: boolean; isEntry: boolean },
  isTaken: (file: string) => boolean,
): string {
  const [, stem = '', ending = ''] = /^(.*?)(\.\w+)?$/.exec(posix.basename(from))!;
  const at = from.search(ROUTES_FOLDER);
  const base = at >= 0 ? from.slice(0, at) : posix.dirname(from);
  const folders = [`${kind}s`, kind].map((name) => posix.join(base, name));
  const usual = folders.find(isTaken) ?? folders[kind === 'controller' ? 0 : 1]!;
  const folder = !isTied && (at >= 0 || isEntry) ? usual : posix.dirname(from);

  const plain = stem === 'index' && !ROUTES_FOLDER.test(`${stemOf(from)}/`) ? stemOf(from) : stem;
  const renamed = plain.replace(/route[rs]?s?$/i, (word) =>
    word[0] === 'R' ? capitalize(kind) : kind,
  );
  const preferredNames = folder === usual || renamed !== plain ? [renamed] : [];
  const last =
    renamed === plain
      ? `${plain}.${kind}`
      : plain
          .replace(/[._-]?route[rs]?s?$/i, kind === 'controller' ? '.handlers' : '.guards')
          .replace(/^\./, '');
  for (let count = 1; ; count++) {
    const file = posix.join(
      folder,
      `${preferredNames.shift() ?? `${last}${count > 2 ? count - 1 : ''}`}${ending || '.js'}`,
    );
    if (!isTaken(file)) return file;
  }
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
