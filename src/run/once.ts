import { join } from 'node:path';
import type { GenerateOptions } from '../config/options.js';
import { findHome, loadSettings, type Home } from '../config/settings.js';
import { Problems } from '../model/problem.js';
import { readyParser } from '../scanner/parsing/parser.js';
import { nothingWritten, scanToWrite, writeScan } from './generating.js';
import { recordUpToDate, currentStamp } from './up-to-date.js';
import { fromCwd } from './report.js';
import type { GenerateResult, ScanResult } from './results.js';
import { generateResult, scanResult } from './scan-result.js';
import { Scanner, type Snapshot, type Progress, type Scan } from './scanning.js';

interface CommandRun<T> {
  result: ScanResult;
  value?: T;
  home: Home;
}

/** The work of one command. It gives the count of `routes` where it stopped early, and built no table. */
type Work<T> = (
  scanner: Scanner,
  problems: Problems,
) => Promise<{ snapshot: Snapshot; value: T; routes?: number }>;

async function run<T>(options: GenerateOptions, work: Work<T>): Promise<CommandRun<T>> {
  const [started, home, problems] = [performance.now(), findHome(options), new Problems()];
  const settings = await loadSettings(options, home, problems);
  if (!settings) return { result: scanResult(undefined, home, problems, started), home };
  await readyParser();
  const scanner = new Scanner(settings);
  try {
    const { snapshot, value, routes } = await work(scanner, problems);
    if (!settings.check && snapshot.sources.controllers.length > 0) scanner.saveCache();
    return { result: scanResult(snapshot, home, problems, started, routes), value, home };
  } finally {
    await scanner.close();
  }
}

/** Scans a project, and lets `use` do its work and add its problems before the result is made. */
export function withScan<T>(
  options: GenerateOptions,
  use: (scan: Scan, problems: Problems) => T | Promise<T>,
): Promise<CommandRun<T>> {
  return run(options, async (scanner, problems) => {
    const scan = await scanner.scan(problems);
    return { snapshot: scan, value: await use(scan, problems) };
  });
}

/** Brings the output up to date. Where the last run's stamp is still current, it stops before it builds the table. */
export async function generateOnce(
  options: GenerateOptions,
  onProgress?: Progress,
): Promise<GenerateResult> {
  const { result, value } = await run(options, async (scanner, problems) => {
    const { settings } = scanner;
    const snapshot = scanner.snapshot(onProgress);
    const stamp = currentStamp(snapshot);
    if (stamp) {
      problems.absorb(stamp.problems);
      const files = stamp.files.map((file) => fromCwd(settings, join(settings.out, file))).sort();
      const writing = { ...nothingWritten(fromCwd(settings, settings.out)), files };
      return { snapshot, value: writing, routes: stamp.routes };
    }
    const scan = await scanToWrite(scanner, snapshot, problems, onProgress);
    // The checker has nothing more to do, and ends while the files are written.
    void scanner.close();
    const writing = await writeScan(scan, problems, (output, document) =>
      recordUpToDate(scan, output, document, problems),
    );
    return { snapshot: scan, value: writing };
  });
  return generateResult(result, value);
}
