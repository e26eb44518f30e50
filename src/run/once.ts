import type { GenerateOptions } from '../config/options.js';
import { findHome, loadSettings, type Home } from '../config/settings.js';
import { Problems } from '../model/problem.js';
import { nothingWritten, writeScan, type Writing } from './generating.js';
import type { GenerateResult, ScanResult } from './results.js';
import { openCache, scanProject, scanResult, type Progress, type Scan } from './scanning.js';

/** Scans a project, and lets `use` do its work and add its problems before the result is made. */
export async function withScan<T>(
  options: GenerateOptions,
  use: (scan: Scan, problems: Problems) => T | Promise<T>,
  onProgress?: Progress,
): Promise<{ result: ScanResult; value?: T; home: Home }> {
  const started = performance.now();
  const problems = new Problems();
  const home = findHome(options);
  const settings = await loadSettings(options, home, problems);
  if (!settings) return { result: scanResult(undefined, home, problems, started), home };
  const cache = openCache(settings);
  const scan = scanProject(settings, cache, problems, onProgress);
  const value = await use(scan, problems);
  if (!settings.check && scan.sources.controllers.length > 0) cache.save();
  return { result: scanResult(scan, home, problems, started), value, home };
}

export function generateResult(
  result: ScanResult,
  writing: Writing = nothingWritten(),
): GenerateResult {
  return Object.assign(result, writing, { ok: result.ok && writing.stale.length === 0 });
}

export async function generateOnce(
  options: GenerateOptions,
  onProgress?: Progress,
): Promise<GenerateResult> {
  const { result, value } = await withScan(options, writeScan, onProgress);
  return generateResult(result, value);
}
