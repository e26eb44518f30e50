import { resolve } from 'node:path';
import { serverFS, type FileSystemCallbacks } from 'native-typescript/fs';

const DISK: FileSystemCallbacks = {
  fileExists: serverFS.useOS,
  directoryExists: serverFS.useOS,
  readFile: serverFS.useOS,
  realpath: serverFS.useOS,
  getAccessibleEntries: serverFS.useOS,
  stat: serverFS.useOS,
  writeFile: serverFS.noop,
  removeFile: serverFS.noop,
};

/** Shows the checker an editor's unsaved texts in place of their files. `textOf` takes an absolute path. */
export function bufferedFiles(
  textOf: (path: string) => string | undefined,
  below = DISK,
): FileSystemCallbacks {
  const { readFile } = below;
  return {
    ...below,
    readFile: (path) =>
      textOf(resolve(path)) ?? (typeof readFile === 'function' ? readFile(path) : readFile),
  };
}
