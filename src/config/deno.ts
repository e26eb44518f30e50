import { dirname, resolve } from 'node:path';
import { isRecord } from '../base/collections.js';
import type { Compilation, Manifest } from '../model/project-files.js';
import { parseCommentedJson, readText } from './json.js';

/* A Deno project has one file in place of package.json and tsconfig.json. */

export const DENO_NAMES = ['deno.json', 'deno.jsonc'];

export function isDenoConfig(path: string): boolean {
  return /deno\.jsonc?$/.test(path);
}

function readDenoConfig(path: string): { config: Manifest; imports: [string, string][] } {
  const config = parseCommentedJson(readText(path));
  if (!isRecord(config)) return { config: {}, imports: [] };
  const entries = Object.entries(isRecord(config.imports) ? config.imports : {});
  return { config, imports: entries.map(([name, target]) => [name, String(target)]) };
}

export function denoManifest(path: string): Manifest {
  const { config, imports } = readDenoConfig(path);
  const dependencies = imports
    .filter(([, target]) => !target.startsWith('.'))
    .map(
      ([name, target]) =>
        [name.replace(/\/$/, ''), /(?<=\w@)[^/]+/.exec(target)?.[0] ?? '*'] as const,
    );
  const { name, version } = config;
  return { name, version, type: 'module', dependencies: Object.fromEntries(dependencies) };
}

export function denoCompilation(
  path: string,
): Compilation & { options: { allowImportingTsExtensions: true } } {
  const local = readDenoConfig(path)
    .imports.filter(([, target]) => target.startsWith('.'))
    .sort(([a], [b]) => b.length - a.length);
  return {
    path,
    options: { allowImportingTsExtensions: true },
    inputs: ['.'],
    references: [],
    includes: () => true,
    aliases: (specifier) =>
      local
        .filter(
          ([name]) => name === specifier || (name.endsWith('/') && specifier.startsWith(name)),
        )
        .map(([name, target]) => resolve(dirname(path), target + specifier.slice(name.length))),
  };
}
