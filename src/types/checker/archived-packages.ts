import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { serverFS, type FileSystemCallbacks } from 'native-typescript/fs';
import { remember } from '../../base/collections.js';
import { statOf } from '../../base/file-stats.js';
import { isArchived, managedDependencies, managedFolder } from '../../base/plug-n-play.js';

/** A virtual folder, as the list of its entries. */
type Imagined = string[];

const IN_PACKAGES = /^(.*)\/node_modules(?:\/(@[^/]+))?(?:\/([^/]+)(.*))?$/s;

/**
 * The checker is no Node program, so it knows nothing of Yarn's Plug'n'Play. This shows it a node_modules
 * in every package, with a link to each of that package's dependencies, and reads the archives for it.
 */
export function archivedPackages(): FileSystemCallbacks {
  const dependencies = new Map<string, string[] | null>();

  /**
   * The real path or the virtual folder behind a path. Undefined where the checker can read the
   * disk itself.
   */
  function locate(path: string): string | Imagined | undefined {
    const [, owner, scope, name, rest = ''] = IN_PACKAGES.exec(path) ?? [];
    const names = owner && remember(dependencies, owner, () => managedDependencies(owner) ?? null);
    if (!names) return isArchived(path) ? path : undefined;
    const prefix = scope ? `${scope}/` : '';
    if (name === undefined) {
      const inside = names.filter((each) => each.startsWith(prefix));
      return [...new Set(inside.map((each) => each.slice(prefix.length).split('/')[0]!))];
    }
    const folder = managedFolder(prefix + name, owner);
    return folder && join(folder, `.${rest}`).replaceAll('\\', '/').replace(/\/$/, '');
  }

  const answer =
    <T>(ofPath: (path: string) => T, ofImagined: (names: Imagined, path: string) => T) =>
    (path: string): T | typeof serverFS.useOS => {
      const found = locate(path);
      if (found === undefined) return serverFS.useOS;
      return typeof found === 'string' ? ofPath(found) : ofImagined(found, path);
    };
  const isFile = (path: string): boolean => statOf(path)?.isFile() ?? false;
  const isFolder = (path: string): boolean => statOf(path)?.isDirectory() ?? false;

  return {
    fileExists: answer(isFile, () => false),
    directoryExists: answer(isFolder, () => true),
    readFile: answer(
      (path) => (isFile(path) ? readFileSync(path, 'utf8').replace(/^\uFEFF/, '') : undefined),
      () => undefined,
    ),
    // A virtual path stays as it is, since it tells Yarn which peer dependencies the package gets.
    realpath: answer(String, (_names, path) => path),
    getAccessibleEntries: answer(
      (path) => {
        const names = isFolder(path) ? readdirSync(path) : [];
        return {
          files: names.filter((name) => isFile(join(path, name))),
          directories: names.filter((name) => isFolder(join(path, name))),
          symlinks: undefined,
        };
      },
      (directories) => ({ files: [], directories, symlinks: undefined }),
    ),
    stat: serverFS.fakeStat,
    writeFile: serverFS.noop,
    removeFile: serverFS.noop,
  };
}
