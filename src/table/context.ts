import type { Problems } from '../model/problem.js';
import type { TableSettings } from '../model/settings.js';
import type { Sources } from '../model/source.js';
import type { TagRegistry } from '../tags/registry.js';

/** What every step of building the table works with. */
export interface Context {
  settings: TableSettings;
  registry: TagRegistry;
  sources: Sources;
  problems: Problems;
}
