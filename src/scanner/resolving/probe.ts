import { realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { remember } from '../../base/collections.js';
import { entriesIn, realFolders, statOf } from '../../base/file-stats.js';
import { SOURCE_ENDINGS } from '../find.js';

const ENDING = /(?:\.d(?=\.[cm]?ts$))?\.([cm]?)[jt]sx?$/;

/** The sources that an import with each kind of ending stands for, in TypeScript's order. */
const SOURCES_BY_KIND: Record<string, string[]> = {
  '': ['.ts', '.tsx', '.js', '.jsx'],
  m: ['.mts', '.mjs'],
  c: ['.cts', '.cjs'],
};

export function withoutEnding(path: string): string {
  return path.replace(ENDING, '');
}

export function isDeclarationFile(path: string): boolean {
  return /\.d\.[cm]?ts$/.test(path);
}

export function isInstalled(path: string): boolean {
  return /(?:^|[\\/])node_modules[\\/]/.test(path);
}

/** The JavaScript file that a source or a declaration file goes with. */
export function asJavaScript(path: string): string {
  return path.replace(ENDING, '.$1js');
}

/** Looks for files as an import names them: with another ending, with none, or by their folder. */
export class Probe {
  /**
   * Every path that was tried, without its extension. A new file at one of them may change how an
   * import resolves.
   */
  readonly stems = new Set<string>();
  readonly #files = new Map<string, string | null>();
  readonly #listings = new Map<string, Listing>();
  readonly #realFolder = realFolders();

  /** The file behind a path. It is never a declaration file, since that holds no code. */
  file(path: string): string | undefined {
    const kind = ENDING.exec(path)?.[1];
    if (kind === undefined) return this.#first(path, ['', ...SOURCE_ENDINGS]);
    const stem = withoutEnding(path);
    const written = isDeclarationFile(path) || /js$/.test(path) ? [] : [path.slice(stem.length)];
    const endings = path.endsWith('.jsx') ? ['.tsx', '.jsx'] : SOURCES_BY_KIND[kind]!;
    return this.#first(stem, [...written, ...endings]);
  }

  index(folder: string): string | undefined {
    this.stems.add(folder);
    return this.#first(join(folder, 'index'), SOURCE_ENDINGS, false);
  }

  /**
   * The source file at `path` under any extension, since a bundler may turn a.ts into a.mjs or
   * a.cjs.
   */
  twin(path: string): string | undefined {
    return this.file(path) ?? this.#first(withoutEnding(path), SOURCE_ENDINGS);
  }

  #first(stem: string, endings: readonly string[], isNoted = true): string | undefined {
    if (isNoted) this.stems.add(stem);
    for (const ending of endings) {
      const path = stem + ending;
      const found = remember(this.#files, path, () => this.#truePath(path));
      if (found) return found;
    }
    return undefined;
  }

  /**
   * A file's real path, or null if there is no such file. One cached listing serves a whole folder,
   * and only a link or a name in another letter case costs a further system call.
   */
  #truePath(path: string): string | null {
    const [folder, name] = [dirname(path), basename(path)];
    const { plain, folded } = remember(this.#listings, folder, () => listingOf(folder));
    if (plain.has(name)) return join(this.#realFolder(folder), name);
    if (folded?.has(fold(name)) === false) return null;
    return statOf(path)?.isFile() ? realpathSync.native(path) : null;
  }
}

interface Listing {
  /** The names of the files that are no links. */
  plain: Set<string>;
  /** All names, as a disk that ignores case sees them. Absent for a folder that is empty or cannot be listed. */
  folded: Set<string> | undefined;
}

function fold(name: string): string {
  return name.normalize().toLowerCase();
}

function listingOf(folder: string): Listing {
  const entries = entriesIn(folder);
  return {
    plain: new Set(entries.flatMap((entry) => (entry.isFile() ? entry.name : []))),
    folded: entries.length > 0 ? new Set(entries.map(({ name }) => fold(name))) : undefined,
  };
}
