import { basename, dirname, join, resolve } from 'node:path';
import { foldersFrom, isInside, posixRelative, toPosix } from '../base/file-paths.js';
import { statOf } from '../base/file-stats.js';
import { isArchived } from '../base/plug-n-play.js';
import { CONFIG_NAMES, foldersUpToPackage } from '../config/load.js';
import type { Home } from '../config/settings.js';
import type { Scan } from '../run/scanning.js';
import { isScannable, splitGlob } from '../scanner/find.js';
import { INI_NAME } from '../scanner/folders.js';
import { TSCONFIG_NAME } from '../scanner/resolving/build-output.js';

/** The paths whose changes can alter a run's result, whether they exist yet or not. */
export class WatchedPaths {
  /** Folders that are followed with all that is under them. */
  readonly #trees = new Set<string>();
  /** Paths without an ending, at which a module may be. */
  readonly #stems = new Set<string>();
  readonly #files = new Set<string>();
  /** Folders in which any source file, and any new folder, may declare types. */
  readonly #searched = new Set<string>();
  /** The folders that lead down to all of those. */
  readonly #ways = new Set<string>();
  /** The folders to start watching from. */
  readonly tops: string[];

  constructor(home: Home, configFiles: Iterable<string>, scan: Scan | undefined) {
    for (const folder of foldersUpToPackage(home.cwd))
      for (const name of CONFIG_NAMES) this.#files.add(join(folder, name));
    for (const path of configFiles) this.#stems.add(withoutEnding(path));
    if (scan) this.#addScan(scan);
    for (const path of this.#files) if (isArchived(path)) this.#files.delete(path);

    const tops = new Set([home.root]);
    for (const path of [
      ...this.#trees,
      ...this.#stems,
      ...this.#files,
      ...[...this.#searched].map((folder) => join(folder, 'a.ts')),
    ]) {
      const top = isInside(home.root, path)
        ? home.root
        : [...foldersFrom(dirname(path))].find((folder) => statOf(folder))!;
      tops.add(top);
      for (
        let folder = dirname(path);
        isInside(top, folder) && !this.#ways.has(folder);
        folder = dirname(folder)
      )
        this.#ways.add(folder);
    }
    this.tops = [...tops].sort();
  }

  #addScan({ settings, project, sources, types, otherFiles }: Scan): void {
    for (const path of [...settings.paths.map((each) => splitGlob(each).base), settings.out])
      this.#trees.add(path);
    if (settings.templates) this.#trees.add(settings.templates);
    for (const { path } of settings.middlewarePaths) {
      const { base, pattern } = splitGlob(path);
      this.#trees.add(base);
      if (!pattern) this.#stems.add(path);
    }
    const isCovered = (path: string): boolean =>
      [...this.#trees].some(
        (tree) => isInside(tree, path) && isScannable(posixRelative(tree, path), false),
      );
    const scanned = new Set([...sources.controllers, ...sources.middleware]);
    for (const file of sources.files.opened.keys())
      if (!scanned.has(file)) this.#files.add(resolve(settings.root, file));
    for (const stem of sources.resolver.stems) if (!isCovered(`${stem}.ts`)) this.#stems.add(stem);
    for (const path of [...project.files, ...otherFiles]) this.#files.add(path);
    for (const { folders, manifests, used } of types.checked.visited) {
      for (const folder of folders) this.#searched.add(folder);
      for (const path of [...Object.keys(manifests), ...used]) this.#files.add(path);
    }
    for (const folder of sources.folders.folders)
      if (!isCovered(join(folder, 'a.ts'))) this.#files.add(join(folder, 'route.ini'));
  }

  /** Changes when the watcher has to be set up anew. */
  get key(): string {
    return [this.#trees, this.#stems, this.#files, this.#searched]
      .map((paths) => [...paths].sort().join('\0'))
      .join('\n');
  }

  /** Whether a path matters. Where `isFolder` is not known, it may be either. */
  covers(path: string, isFolder?: boolean): boolean {
    if (
      this.#files.has(path) ||
      this.#ways.has(path) ||
      this.#trees.has(path) ||
      this.#stems.has(path)
    )
      return true;
    const stem = withoutEnding(path);
    if (this.#stems.has(stem) || (basename(stem) === 'index' && this.#stems.has(dirname(stem))))
      return true;
    const name = basename(path);
    const isSetting = INI_NAME.test(name) || TSCONFIG_NAME.test(name) || name === 'package.json';
    if (isSetting && this.#ways.has(dirname(path))) return true;
    if (this.#searched.has(dirname(path)) && !/^\.|^node_modules$/.test(name)) {
      if (isFolder !== false || stem !== path) return true;
    }
    for (const tree of this.#trees) {
      if (!isInside(tree, path)) continue;
      const inner = toPosix(path.slice(tree.length + 1));
      const isFile =
        isScannable(inner, false) ||
        ((INI_NAME.test(basename(path)) || path.endsWith('.eta')) && isScannable(inner, true));
      if (isFile || (isFolder !== false && isScannable(inner, true))) return true;
    }
    return false;
  }
}

function withoutEnding(path: string): string {
  return path.replace(/\.(?:[cm]?[jt]sx?|json)$/, '');
}
