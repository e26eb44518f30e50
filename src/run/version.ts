import { readFileSync, statSync } from 'node:fs';

/** Built code lies directly in dist/, so package.json is one folder up. */
export const version = (
  JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')) as {
    version: string;
  }
).version;

/** Tells builds apart too, since an install from git keeps one version across commits. */
export function buildId(): string {
  return `${version}+${statSync(new URL(import.meta.url)).mtimeMs}`;
}
