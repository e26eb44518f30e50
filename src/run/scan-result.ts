import { lazily } from '../base/collections.js';
import type { Home } from '../config/settings.js';
import { toRouteInfo } from '../model/listing.js';
import { Problems } from '../model/problem.js';
import { nothingWritten, type Writing } from './generating.js';
import { presentProblems } from './report.js';
import type { GenerateResult, ScanResult } from './results.js';
import { passes, type Snapshot, type Scan } from './scanning.js';

/** `snapshot` is absent where the config did not load. `started` is a `performance.now()`. */
export function scanResult(
  snapshot: Snapshot | Scan | undefined,
  home: Home,
  problems: Problems,
  started: number,
  count = snapshot && 'table' in snapshot ? snapshot.table.routes.length : 0,
): ScanResult {
  const { opened, fresh } = snapshot?.sources.files ?? {};
  const table = snapshot && 'table' in snapshot ? snapshot.table : undefined;
  // A run that needed no table has left each file's routes in the memo.
  const builder = table ? undefined : snapshot?.builder;
  const routes = lazily(() => {
    const whole = table ?? builder?.build(new Problems());
    return whole?.routes.map(toRouteInfo) ?? [];
  });
  return {
    ok: snapshot !== undefined && passes(problems, snapshot.settings),
    // Most callers never look, and a large table takes a while to list.
    get routes() {
      return routes();
    },
    problems: presentProblems(problems.list(), home),
    notes: presentProblems(problems.notes(), home),
    stats: {
      routes: count,
      sources: opened?.size ?? 0,
      cached: (opened?.size ?? 0) - (fresh?.size ?? 0),
      milliseconds: Math.round(performance.now() - started),
    },
  };
}

export function generateResult(
  result: ScanResult,
  writing: Writing = nothingWritten(),
): GenerateResult {
  return Object.assign(result, writing, { ok: result.ok && writing.stale.length === 0 });
}
