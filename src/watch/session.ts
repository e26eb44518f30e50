import type { GenerateOptions } from '../config/options.js';
import { findHome, type Settings } from '../config/settings.js';
import { Problems } from '../model/problem.js';
import type { Route } from '../model/route.js';
import { scanToWrite, writeScan } from '../run/generating.js';
import { LiveScanner } from '../run/live-scanner.js';
import type { GenerateResult } from '../run/results.js';
import { generateResult, scanResult } from '../run/scan-result.js';
import type { Progress } from '../run/scanning.js';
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
  readonly #scanner: LiveScanner;
  #lastGood: Route[] | undefined;

  constructor(private readonly options: GenerateOptions) {
    this.#scanner = new LiveScanner(options);
  }

  /** Undefined for a run that was outdated before it had written anything. */
  async run({ isOutdated, saved, onProgress }: Trigger): Promise<WatchResult | undefined> {
    const started = performance.now();
    const problems = new Problems();
    const home = findHome(this.options);
    const { scanner, files: configFiles } = await this.#scanner.load(home, problems);
    this.settings = scanner?.settings;
    const scan =
      scanner &&
      (await scanToWrite(scanner, scanner.snapshot(onProgress, saved), problems, onProgress));
    if (await isOutdated?.()) return undefined;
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
    this.#scanner.saveCache();
  }

  close(): Promise<void> {
    return this.#scanner.close();
  }
}
