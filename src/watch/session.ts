import { join, resolve } from 'node:path';
import { posixRelative } from '../base/file-paths.js';
import { statOf } from '../base/file-stats.js';
import { findConfigs } from '../config/load.js';
import type { GenerateOptions } from '../config/options.js';
import { Project } from '../config/project.js';
import { findHome, loadSettings, type Home, type Settings } from '../config/settings.js';
import { Problems } from '../model/problem.js';
import type { Route } from '../model/route.js';
import { scanToWrite, writeScan } from '../run/generating.js';
import type { GenerateResult } from '../run/results.js';
import { generateResult, scanResult } from '../run/scan-result.js';
import { Scanner, type Progress } from '../run/scanning.js';
import { SourceCache } from '../scanner/cache/source-cache.js';
import { digestAt } from '../scanner/cache/stamp.js';
import { readyParser } from '../scanner/parsing/parser.js';
import { ProjectSources } from '../scanner/sources.js';
import { compareTables, type RouteChanges } from './changes.js';
import { WatchedPaths } from './watched-paths.js';

export interface WatchResult extends GenerateResult {
  /** Empty for the first run that succeeds, and for one that fails. */
  changes: RouteChanges;
}

/** Why a run starts, and how it learns that it has been overtaken. */
export interface Trigger {
  /** Whether more has changed since the run began. It is called once the sources are read. */
  isOutdated?: () => Promise<boolean>;
  /** The paths that have been saved, where nothing else seems to have happened. */
  saved?: ReadonlySet<string>;
  onProgress?: Progress;
}

/** What a watch keeps from one run to the next: the config, parsed files and the last good table. */
export class Session {
  /** What the last run depended on. It is worked out after that run's result has gone out. */
  watchedPaths!: () => WatchedPaths;
  /** Whether a source that the last run assumed to be unchanged has changed after all. */
  hasMissed!: () => boolean;
  settings: Settings | undefined;
  #configState = '';
  #scanner: Scanner | undefined;
  readonly #configCache = new SourceCache();
  #lastGood: Route[] | undefined;

  constructor(private readonly options: GenerateOptions) {}

  /** Undefined for a run that was outdated before it had written anything. */
  async run({ isOutdated, saved, onProgress }: Trigger): Promise<WatchResult | undefined> {
    const started = performance.now();
    const problems = new Problems();
    const home = findHome(this.options);
    await readyParser();
    const configFiles = this.#configFiles(home);
    const state = JSON.stringify([
      home,
      findConfigs(home.cwd),
      statOf(join(home.root, 'src')) !== undefined,
      configFiles.map(digestAt),
    ]);
    if (!this.settings || state !== this.#configState) {
      // The config counts as loaded only once a run ends, or a run that is given up would lose its problems.
      this.#configState = '';
      this.settings = await loadSettings(this.options, home, problems);
    }

    const { settings } = this;
    if (settings && settings !== this.#scanner?.settings) {
      // The new scanner starts from the cache that the old one leaves.
      await this.close();
      this.#scanner = new Scanner(settings);
    }
    const scanner = settings && this.#scanner;
    const scan =
      scanner &&
      (await scanToWrite(scanner, scanner.snapshot(onProgress, saved), problems, onProgress));
    if (await isOutdated?.()) return undefined;
    this.#configState = state;
    const writing = scan && (await writeScan(scan, problems));
    this.hasMissed = () => scan?.sources.hasMissed() ?? false;
    this.watchedPaths = () => new WatchedPaths(home, configFiles, scan);

    const result = generateResult(scanResult(scan, home, problems, started), writing);
    let changes: RouteChanges = { added: [], removed: [], changed: [] };
    if (scan && result.ok) {
      if (this.#lastGood) changes = compareTables(this.#lastGood, scan.table.routes);
      this.#lastGood = scan.table.routes;
    }
    return Object.assign(result, { changes });
  }

  saveCache(): void {
    this.#scanner?.saveCache();
  }

  async close(): Promise<void> {
    this.saveCache();
    await this.#scanner?.close();
  }

  /** The config, every project file that it imports, and the places where a missing import may turn up. */
  #configFiles({ root, configFile }: Home): string[] {
    if (configFile === undefined) return [];
    const nowhere = { root, paths: [], middlewarePaths: [], ignore: [], out: root };
    const sources = new ProjectSources(
      nowhere,
      new Project(root),
      this.#configCache,
      new Problems(),
    );
    const files = new Set([posixRelative(root, configFile)]);
    for (const file of files) {
      if (file.endsWith('.json')) continue;
      const { imports, reexports } = sources.read(file);
      for (const { from } of [...imports, ...reexports]) {
        const found = from === 'docroute' ? undefined : sources.resolve(file, from);
        if (typeof found === 'object') files.add(found.file);
      }
    }
    return [...[...files].map((file) => resolve(root, file)), ...sources.resolver.stems];
  }
}
