import type { RouteInfo } from '../model/listing.js';
import type { Note, Problem } from '../model/problem.js';

export interface ScanResult {
  /** There is no error, and under `strict` no warning. With `check`, the output is also current. */
  ok: boolean;
  /** In match order. Where there are errors it may be incomplete. */
  routes: RouteInfo[];
  /** Their files are named from `cwd`. */
  problems: Problem[];
  /** What works but could be better. Notes never fail a run, not even under `strict`. */
  notes: Note[];
  stats: {
    routes: number;
    /** The source files that were looked at. */
    sources: number;
    /** How many of those came from the cache. */
    cached: number;
    milliseconds: number;
  };
}

/** Paths are from `cwd`, with forward slashes. */
export interface GenerateResult extends ScanResult {
  /** The output folder. Empty where the config did not load. */
  out: string;
  /** Every generated file, changed or not. */
  files: string[];
  written: string[];
  removed: string[];
  /** With `check`: the files that a run would write or remove. */
  stale: string[];
  /** Files with somebody's edits, and where they were copied before they were replaced. */
  saved: { file: string; copy: string }[];
}
