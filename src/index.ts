import { resolve } from 'node:path';
import { isRecord } from './base/collections.js';
import type { GenerateOptions, ScanOptions } from './config/options.js';
import type { Mounted, MountOptions } from './run/mounting.js';
import type { GenerateResult, ScanResult } from './run/results.js';
import { ProjectWatcher, type Watcher, type WatchOptions } from './watch/watcher.js';

export { defineConfig, type Config } from './config/options.js';
export type { RouteInfo } from './model/listing.js';
export type { Note, Problem } from './model/problem.js';
export { TagRegistry } from './tags/registry.js';
export { Tag, type RouteDraft, type TagArgs, type TagSubject } from './tags/tag.js';
export type { WatchResult } from './watch/session.js';
export type {
  GenerateOptions,
  GenerateResult,
  Mounted,
  MountOptions,
  ScanOptions,
  ScanResult,
  Watcher,
  WatchOptions,
};

/*
 * A config imports this module for `Tag` alone, so the code that does the work is loaded on first use.
 * The working directory could change meanwhile.
 */
function fromHere<Options extends { cwd?: string }>(options: Options): Options {
  const cwd: unknown = isRecord(options) ? options.cwd : null;
  return cwd === undefined || (typeof cwd === 'string' && cwd !== '')
    ? { ...options, cwd: resolve(cwd ?? '.') }
    : options;
}

/** Builds the route table. Problems in the sources or the config are returned, not thrown. */
export async function scan(options: ScanOptions = {}): Promise<ScanResult> {
  const given = fromHere(options);
  const { withScan } = await import('./run/once.js');
  return (await withScan(given, () => undefined)).result;
}

/** Writes the route files. Where the result is not `ok`, it has written nothing. */
export async function generate(options: GenerateOptions = {}): Promise<GenerateResult> {
  const given = fromHere(options);
  return (await import('./run/once.js')).generateOnce(given);
}

/** Writes the route files, and keeps them current until the watcher is closed. */
export function watch(options: WatchOptions = {}): Watcher {
  return new ProjectWatcher(fromHere(options));
}

/**
 * Registers the routes on an app or router, with no route files in the project. Where they cannot be
 * generated it registers nothing, and rejects with an Error that has the `problems`.
 */
export async function mount(app: object, options: MountOptions = {}): Promise<Mounted> {
  const given = fromHere(options);
  return (await import('./run/mounting.js')).mountOn(app, given);
}
