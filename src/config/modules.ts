import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Jiti } from 'jiti';
import { isPlugNPlay } from '../base/plug-n-play.js';
import { TagRegistry } from '../tags/registry.js';
import { Tag } from '../tags/tag.js';
import { defineConfig } from './options.js';

let isYarnReady = false;

/**
 * jiti looks for the TypeScript file behind an import of `./a.js` with options of its own, which Node ignores
 * and Yarn's resolver refuses. So those are taken off on the way.
 */
function readyYarn(): void {
  if (isYarnReady) return;
  isYarnReady = true;
  type Resolve = (
    id: string,
    from: unknown,
    isMain: boolean,
    options?: { paths?: string[] },
  ) => string;
  const module = process.getBuiltinModule('node:module') as object as { _resolveFilename: Resolve };
  const resolve = module._resolveFilename.bind(module);
  module._resolveFilename = (id, from, isMain, options) =>
    resolve(id, from, isMain, options && 'async' in options ? { paths: options.paths } : options);
}

/**
 * A jiti loader for the user's modules, TypeScript included. It uses Node's module cache only if
 * `shared`. `import … from 'docroute'` gives the running copy, even if the project has not
 * installed it. `standIns` maps further specifiers to modules, and may be added to later.
 */
export function createLoader(
  from: string,
  cacheFolder: string | undefined,
  shared = false,
  standIns: Record<string, unknown> = {},
): Jiti {
  const { createJiti } = createRequire(import.meta.url)('jiti') as typeof import('jiti');
  if (isPlugNPlay) readyYarn();
  return createJiti(from, {
    fsCache: cacheFolder === undefined ? false : join(cacheFolder, 'jiti'),
    moduleCache: shared,
    tsconfigPaths: true,
    virtualModules: Object.assign(standIns, { docroute: { Tag, TagRegistry, defineConfig } }),
  });
}

/** Runs `load`, then has Node forget the project's CommonJS modules that it loaded, so that edits show. */
export async function forgetting<T>(load: () => Promise<T>): Promise<T> {
  const { cache } = createRequire(import.meta.url);
  const before = new Set(Object.keys(cache));
  try {
    return await load();
  } finally {
    for (const path of Object.keys(cache)) {
      if (!before.has(path) && !/[\\/]node_modules[\\/]/.test(path))
        Reflect.deleteProperty(cache, path);
    }
  }
}
