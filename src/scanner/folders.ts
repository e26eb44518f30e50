import { lstatSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { remember, unique } from '../model/collections.js';
import { limits } from '../model/limits.js';
import { InputError, messageOf, type Problems } from '../model/problem.js';
import type { Doc } from '../model/source.js';
import { decode } from '../model/text.js';
import { isInside, statOf, toPosix } from './find.js';

type FolderDoc = { file: string; doc: Doc };

/** `route.ini` in any case, and the names that it gets by mistake. */
export const INI_NAME = /^routes?\.ini(?:\.txt)?$/i;

export function checkSize(bytes: number): void {
  if (bytes <= limits.sourceBytes) return;
  throw new InputError(
    'limit',
    `This file is ${(bytes / 2 ** 20).toFixed(1)} MiB. The limit is 5 MiB.`,
    'Split the file, or list it under "ignore" in the config.',
  );
}

/** Runs a read, and turns a failure of the disk into a problem with the file. */
export function reading<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const reason = messageOf(error).replace(/, \w+ '.*$/s, '');
    throw new InputError(
      'unreadable',
      `This file cannot be read: ${reason}.`,
      'Check its permissions.',
    );
  }
}

/**
 * Finds route.ini files. They count from the project's root down, whatever `--path` is, so that
 * scanning a subfolder cannot leave out the guard of a folder above it.
 */
export class FolderDocs {
  readonly #byFolder = new Map<string, FolderDoc[]>();

  constructor(
    private readonly root: string,
    private readonly problems: Problems,
  ) {}

  /** The folders that were looked in. */
  get folders(): Iterable<string> {
    return this.#byFolder.keys();
  }

  of(folder: string): FolderDoc[] {
    return remember(this.#byFolder, folder, () => {
      const names =
        this.problems.attempt({ file: this.#name(folder) }, () =>
          reading(() => readdirSync(folder)),
        ) ?? [];
      const outside = relative(this.root, folder).startsWith('..');
      const isTop =
        folder === this.root ||
        dirname(folder) === folder ||
        (outside && names.includes('package.json'));
      const own = names
        .filter((name) => INI_NAME.test(name))
        .sort()
        .flatMap((name) => this.#read(folder, name));
      return isTop
        ? own
        : unique([...this.#above(folder).flatMap((parent) => this.of(parent)), ...own]);
    });
  }

  /** A link to one of the project's folders is also under the folders above that one. */
  #above(folder: string): string[] {
    const isLink = lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink() && statOf(folder);
    const target = isLink ? dirname(realpathSync(folder)) : undefined;
    return target !== undefined && isInside(this.root, target)
      ? [dirname(folder), target]
      : [dirname(folder)];
  }

  #name(path: string): string {
    return toPosix(relative(this.root, path));
  }

  #read(folder: string, name: string): FolderDoc[] {
    const path = join(folder, name);
    const file = this.#name(path);
    if (name.toLowerCase() !== 'route.ini') {
      this.problems.error(
        'misnamed-file',
        { file },
        `${name} is not read, so its tags would be lost.`,
        'Rename it to route.ini.',
      );
      return [];
    }
    const decoded = this.problems.attempt({ file }, () =>
      reading(() => {
        checkSize(statSync(path).size);
        return decode(readFileSync(path));
      }),
    );
    if (!decoded) return [];
    const doc: Doc = { text: decoded.text, line: 1, columns: [], style: 'ini' };
    if (decoded.lossy) doc.lossy = true;
    return [{ file, doc }];
  }
}
