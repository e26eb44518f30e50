import type { GenerateOptions, ScanOptions } from './config/options.js';
import { mountOn, type Mounted, type MountOptions } from './run/mounting.js';
import { generateOnce, withScan } from './run/once.js';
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

/** Builds the route table. Problems in the sources or the config are returned, not thrown. */
export async function scan(options: ScanOptions = {}): Promise<ScanResult> {
  return (await withScan(options, () => undefined)).result;
}

/** Writes the route files. Where the result is not `ok`, it has written nothing. */
export function generate(options: GenerateOptions = {}): Promise<GenerateResult> {
  return generateOnce(options);
}

/** Writes the route files, and keeps them current until the watcher is closed. */
export function watch(options: WatchOptions = {}): Watcher {
  return new ProjectWatcher(options);
}

/**
 * Registers the routes on an app or router, with no route files in the project. Where they cannot be
 * generated it registers nothing, and rejects with an Error that has the `problems`.
 */
export function mount(app: object, options: MountOptions = {}): Promise<Mounted> {
  return mountOn(app, options);
}
