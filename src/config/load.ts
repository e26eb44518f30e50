import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isRecord } from '../base/collections.js';
import { messageOf } from '../base/errors.js';
import { foldersFrom } from '../base/file-paths.js';
import { importModule } from '../base/import-module.js';
import { DENO_NAMES } from './deno.js';
import { ConfigError, parseCommentedJson } from './json.js';
import { createLoader, forgetting } from './modules.js';

export const CONFIG_NAMES = ['ts', 'mts', 'js', 'mjs', 'cjs', 'json'].map(
  (ending) => `docroute.config.${ending}`,
);

/** What marks the root of a package. */
export const MANIFEST_NAMES = ['package.json', ...DENO_NAMES];

/** The folders from `cwd` up to its package's root; only `cwd` where it is in no package. */
export function foldersUpToPackage(cwd: string): string[] {
  const folders = [...foldersFrom(cwd)];
  const top = folders.findIndex((folder) =>
    MANIFEST_NAMES.some((name) => existsSync(join(folder, name))),
  );
  return folders.slice(0, Math.max(0, top) + 1);
}

/** The config files of the nearest folder that has any. */
export function findConfigs(cwd: string): string[] {
  const found = foldersUpToPackage(cwd).map((folder) =>
    CONFIG_NAMES.map((name) => join(folder, name)).filter(existsSync),
  );
  return found.find((paths) => paths.length > 0) ?? [];
}

/**
 * The configs that `import()` has loaded. Node caches those for ever, so a reload has to go through
 * jiti.
 */
const imported = new Set<string>();

async function evaluate(
  path: string,
  text: string,
  cacheFolder: string | undefined,
): Promise<unknown> {
  if (/\.[cm]?js$/.test(path) && !imported.has(path)) {
    imported.add(path);
    try {
      // A native import is much faster than jiti's transform, where Node can load the file as it
      // is.
      return await importModule(pathToFileURL(path).href);
    } catch {
      // jiti, below, accepts more syntax, and reports a position if the file is really broken.
    }
  }
  // jiti reloads a module's ES imports only in synchronous mode, so asynchronous mode is kept for
  // top-level `await`.
  const async = /^(?:\S.*)?\bawait\b/m.test(text);
  return await createLoader(path, cacheFolder).evalModule(text, {
    filename: path,
    forceTranspile: true,
    async,
  });
}

export async function loadConfig(
  path: string,
  text: string,
  cacheFolder: string | undefined,
): Promise<unknown> {
  if (path.endsWith('.json')) return parseCommentedJson(text);
  let module: unknown;
  try {
    module = await forgetting(() => evaluate(path, text, cacheFolder));
  } catch (error) {
    const trace = error instanceof Error ? `${error.message}\n${error.stack}` : '';
    const [, line, column] = /^:(\d+):(\d+)/.exec(trace.split(path)[1] ?? '') ?? [];
    const position =
      line === undefined ? undefined : { line: Number(line), column: Math.max(1, Number(column)) };
    const [reason, origin = ''] = messageOf(error).split('\n');
    const elsewhere =
      /:\d+:\d+$/.test(origin) && !origin.includes(path) ? ` in ${origin.trim()}` : '';
    throw new ConfigError(
      `The config failed to load: ${reason!.trim()}${elsewhere}`,
      'Fix it, or the module that it imports.',
      position,
    );
  }
  const hasDefault = isRecord(module) && Object.keys(module).includes('default');
  const config = hasDefault ? (module as { default: unknown }).default : module;
  // A module with no exports loads as an empty object, which would pass for an empty config.
  const exportsIt =
    /\bdefault\b|\bexports\b|\bexport\s*=/.test(text) &&
    (hasDefault || !/^export\s+[^=]/m.test(text));
  if (!exportsIt || !isRecord(config) || config instanceof Promise) {
    throw new ConfigError(
      'The config does not export an object.',
      'Write export default defineConfig({ … }), or module.exports = { … }.',
    );
  }
  return config;
}
