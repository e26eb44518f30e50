import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseJson, readText } from '../config/json.js';
import type { Manifest } from '../model/project-files.js';
import { kebabCase } from '../text/words.js';

/**
 * Adds to package.json the scripts that it lacks, in the file's own layout, or makes the file.
 * Returns the names of what was added.
 */
export function extendManifest(
  root: string,
  scripts: Record<string, string>,
  type?: 'module',
): string[] {
  const path = join(root, 'package.json');
  const fresh = { name: kebabCase(basename(root)).replace(/[^\w-]/g, '') || 'app', private: true };
  const text = existsSync(path) ? readText(path) : JSON.stringify(fresh, null, 2);
  const manifest = parseJson(text) as Manifest;
  const added = Object.entries(scripts).filter(([name]) => manifest.scripts?.[name] === undefined);
  if (added.length === 0) return [];

  const extended = {
    ...manifest,
    type: manifest.type ?? type,
    scripts: { ...manifest.scripts, ...Object.fromEntries(added) },
  };
  const lines = `${JSON.stringify(extended, null, /^[ \t]+(?=")/m.exec(text)?.[0] ?? 2)}\n`;
  const usesCrLf = existsSync(path) && readFileSync(path).includes('\r\n');
  writeFileSync(path, usesCrLf ? lines.replaceAll('\n', '\r\n') : lines);
  return added.map(([name]) => name);
}
