import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readSource } from '../base/buffers.js';
import { remember } from '../base/collections.js';
import { InputError, messageOf } from '../base/errors.js';
import { isInside, posixRelative } from '../base/file-paths.js';
import { realFolders, statOf } from '../base/file-stats.js';
import { limits } from '../model/limits.js';
import type { Problems } from '../model/problem.js';
import type { Doc } from '../model/source.js';
import { decode } from '../text/decode.js';

type FolderDoc = { file: string; doc: Doc };

interface Listing {
  /** The search for route.ini files stops at this folder. */
  isTop: boolean;
  links: Set<string>;
  docs: FolderDoc[];
}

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
 * Knows the folders that a file is under, and their route.ini files. They count from the project's
 * root down, whatever `--path` is, so that scanning a subfolder cannot leave out the guard of a folder
 * above it. For the same reason a link is under its own folders and those of what it points to.
 */
export class FolderDocs {
  readonly #listings = new Map<string, Listing>();
  readonly #chains = new Map<string, string[]>();
  readonly #docs = new Map<string[], FolderDoc[]>();
  readonly #real = realFolders();

  constructor(
    private readonly root: string,
    private readonly problems: Problems,
  ) {}

  /** The folders that were looked in. */
  get folders(): Iterable<string> {
    return this.#listings.keys();
  }

  /** The route.ini files above a file, outer first. */
  of(file: string): FolderDoc[] {
    const folders = this.#above(file);
    return remember(this.#docs, folders, () =>
      folders.flatMap((folder) => this.#list(folder).docs),
    );
  }

  depthOf(file: string, folder: string): number | undefined {
    const index = this.#above(file).map(this.#real).indexOf(this.#real(folder));
    return index >= 0 || isInside(folder, file) ? index : undefined;
  }

  #above(path: string): string[] {
    const parent = dirname(path);
    const own = this.#chain(parent);
    if (!this.#list(parent).links.has(basename(path)) || !statOf(path)) return own;
    return this.#joined(own, this.#chain(dirname(realpathSync(path))));
  }

  /** A folder, after all that are above it. */
  #chain(folder: string): string[] {
    return remember(this.#chains, folder, () =>
      this.#list(folder).isTop ? [folder] : this.#joined(this.#above(folder), [folder]),
    );
  }

  #joined(outer: string[], inner: string[]): string[] {
    const known = new Set(outer.map(this.#real));
    return [...outer, ...inner.filter((folder) => !known.has(this.#real(folder)))];
  }

  #list(folder: string): Listing {
    return remember(this.#listings, folder, () => {
      const entries =
        this.problems.attempt({ file: this.#name(folder) }, () =>
          reading(() => readdirSync(folder, { withFileTypes: true })),
        ) ?? [];
      const names = entries.map(({ name }) => name);
      const outside = !isInside(this.root, folder);
      return {
        isTop:
          folder === this.root ||
          dirname(folder) === folder ||
          (outside && names.includes('package.json')),
        links: new Set(entries.filter((entry) => entry.isSymbolicLink()).map(({ name }) => name)),
        docs: names
          .filter((name) => INI_NAME.test(name))
          .sort()
          .flatMap((name) => this.#read(folder, name)),
      };
    });
  }

  #name(path: string): string {
    return posixRelative(this.root, path);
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
        return decode(readSource(path));
      }),
    );
    if (!decoded) return [];
    const doc: Doc = { text: decoded.text, line: 1, columns: [], style: 'ini' };
    if (decoded.lossy) doc.lossy = true;
    return [{ file, doc }];
  }
}
