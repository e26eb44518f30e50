import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { statOf } from '../base/file-stats.js';
import type { StoredMemo } from '../cache/memo.js';
import type { Settings } from '../config/settings.js';
import type { StoredSources } from '../scanner/cache/source-cache.js';
import { digest, shortHash } from '../text/hash.js';
import type { StoredPrograms } from '../types/checker/checked-types.js';
import { buildId } from './version.js';

/**
 * All that one process leaves for the next. On disk it is a line with a version and a checksum, and then
 * this object in the format of `node:v8`. The file is replaced in one step, so a reader gets the whole of
 * one run's cache or of another's. Whatever goes wrong with it only costs time.
 */
export interface CacheContent {
  sources: StoredSources;
  memo: StoredMemo;
  programs: StoredPrograms;
}

const ABANDONED_MS = 60_000;

/** Each set of paths has a file of its own, so that two configs in one package do not evict each other. */
function pathOf({ cacheFolder, root, paths }: Settings): string {
  return join(cacheFolder, `cache-${shortHash([root, ...paths].join('\0'), 12)}.bin`);
}

function heading(body: Buffer): string {
  return `docroute ${buildId()} ${digest(body)}\n`;
}

/** Undefined where the cache is off, missing, damaged or from another build. */
export function readCache(settings: Settings): CacheContent | undefined {
  if (settings.cache === false) return undefined;
  try {
    const content = readFileSync(pathOf(settings));
    const start = content.indexOf('\n') + 1;
    const body = content.subarray(start);
    if (content.toString('utf8', 0, start) !== heading(body)) return undefined;
    return deserialize(body) as CacheContent;
  } catch {
    return undefined;
  }
}

export function writeCache(settings: Settings, content: CacheContent): void {
  if (settings.cache === false) return;
  try {
    const body = serialize(content);
    writeInCache(pathOf(settings), heading(body), body);
  } catch {
    // The next run does the work again.
  }
}

/** Replaces a file of the cache folder in one step, or else leaves it as it is. */
export function writeInCache(path: string, ...parts: (string | Buffer)[]): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    const made = mkdirSync(dirname(path), { recursive: true });
    // A project that has no node_modules, as with Deno or Plug'n'Play, may not have git ignore one.
    if (made?.endsWith('node_modules')) writeFileSync(join(dirname(path), '.gitignore'), '*\n');
    removeAbandoned(path);
    try {
      parts.forEach((part, at) => writeFileSync(temporary, part, { flag: at === 0 ? 'w' : 'a' }));
      renameSync(temporary, path);
    } catch {
      rmSync(temporary, { force: true });
    }
  } catch {
    // The folder cannot be written.
  }
}

/** Removes what a killed run has left half written. */
function removeAbandoned(path: string): void {
  for (const name of readdirSync(dirname(path))) {
    if (!name.startsWith(`${basename(path)}.`) || !name.endsWith('.tmp')) continue;
    const other = join(dirname(path), name);
    if (Date.now() - (statOf(other)?.mtimeMs ?? 0) > ABANDONED_MS) rmSync(other, { force: true });
  }
}
