import type { Lookup } from '../cache/lookup.js';
import type { Segment } from '../model/path/segments.js';
import type { Problems } from '../model/problem.js';
import type { TableSettings } from '../model/settings.js';
import type { Named } from '../symbols/named-exports.js';
import type { TrackedSources } from '../symbols/tracking.js';
import type { TagRegistry } from '../tags/registry.js';
import type { Finder, Provider } from './layers/handlers.js';

/** What building the routes of one file works with. */
export interface Context {
  settings: TableSettings;
  registry: TagRegistry;
  sources: TrackedSources;
  problems: Problems;
  /** The exports under `middleware.paths`, by each name that they go by. */
  middlewareExports: Lookup<Named[]>;
  finders: Lookup<Finder>;
  providers: Lookup<Provider>;
  /** Paths and prefixes that have been parsed, for all files to share. */
  parsedPaths: Map<string, Segment[][]>;
}
