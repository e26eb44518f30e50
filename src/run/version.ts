import { readFileSync, statSync } from 'node:fs';

/** Built code lies directly in dist/, so package.json is one folder up. */
export const version = (
  JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')) as {
    version: string;
  }
).version;

/**
 * Tells builds apart too, since an install from git keeps one version across commits. It is the same for
 * the CLI and the library. Node's version is in it, since that decides which names are built in,
 * and so is the engine's, since each engine has its own format for the cache file.
 */
export function buildId(): string {
  const built = statSync(new URL('./cli.js', import.meta.url)).mtimeMs;
  return `${version}+${built}-${process.version}-${process.versions.bun ?? process.versions.v8}`;
}
