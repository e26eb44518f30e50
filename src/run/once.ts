import { join } from 'node:path';
import type { GenerateOptions } from '../config/options.js';
import { findHome, loadSettings, type Home, type Settings } from '../config/settings.js';
import { Problems } from '../model/problem.js';
import { nothingWritten, writeScan, type Writing } from './generating.js';
import { keepReceipt, standingReceipt } from './receipt.js';
import { fromCwd, presentProblems } from './report.js';
import type { GenerateResult, ScanResult } from './results.js';
import { Scanner, scanResult, type Progress, type Scan } from './scanning.js';

/** The start of one run. `settings` is absent where the config did not load. */
interface Opening {
  started: number;
  home: Home;
  problems: Problems;
  settings?: Settings;
}

async function open(options: GenerateOptions): Promise<Opening> {
  const [started, home, problems] = [performance.now(), findHome(options), new Problems()];
  return { started, home, problems, settings: await loadSettings(options, home, problems) };
}

type Use<T> = (scan: Scan, problems: Problems) => T | Promise<T>;

async function finish<T>(
  { started, home, problems, settings }: Opening,
  use: Use<T>,
  onProgress?: Progress,
): Promise<{ result: ScanResult; value?: T; home: Home }> {
  const scanner = settings && new Scanner(settings);
  try {
    const scan = await scanner?.scan(problems, onProgress);
    const value = scan && (await use(scan, problems));
    if (scan && !scan.settings.check && scan.sources.controllers.length > 0) scanner!.saveCache();
    return { result: scanResult(scan, home, problems, started), value, home };
  } finally {
    await scanner?.close();
  }
}

/** Scans a project, and lets `use` do its work and add its problems before the result is made. */
export async function withScan<T>(
  options: GenerateOptions,
  use: Use<T>,
): ReturnType<typeof finish<T>> {
  return finish(await open(options), use);
}

export function generateResult(
  result: ScanResult,
  writing: Writing = nothingWritten(),
): GenerateResult {
  return Object.assign(result, writing, { ok: result.ok && writing.stale.length === 0 });
}

export async function generateOnce(options: GenerateOptions): Promise<GenerateResult> {
  const { result, value } = await withScan(options, writeScan);
  return generateResult(result, value);
}

/** The same for a caller that does not need the routes, which lets a run with nothing to do skip the table. */
export async function update(
  options: GenerateOptions,
  onProgress?: Progress,
): Promise<Omit<GenerateResult, 'routes'>> {
  const opening = await open(options);
  const { settings, started } = opening;
  const receipt = settings && standingReceipt(settings);
  if (receipt) {
    const sources = receipt.stamps.length;
    const stats = {
      routes: receipt.routes,
      sources,
      cached: sources,
      milliseconds: Math.round(performance.now() - started),
    };
    const files = receipt.files.map((file) => fromCwd(settings, join(settings.out, file)));
    return {
      ok: true,
      problems: [],
      notes: presentProblems(receipt.notes, settings),
      stats,
      ...nothingWritten(fromCwd(settings, settings.out)),
      files,
    };
  }
  const write = (scan: Scan, problems: Problems): Promise<Writing> =>
    writeScan(scan, problems, (output) => {
      if (problems.list().length === 0) keepReceipt(scan, output, problems.notes());
    });
  const { result, value } = await finish(opening, write, onProgress);
  return generateResult(result, value);
}
