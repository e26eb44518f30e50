import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isRecord } from '../base/collections.js';
import { InputError, messageOf } from '../base/errors.js';
import { foldersFrom } from '../base/file-paths.js';
import { decode } from '../text/decode.js';
import { locator } from '../text/locator.js';
import { createLoader, forgetting } from './modules.js';

export const CONFIG_NAMES = ['ts', 'mts', 'js', 'mjs', 'cjs', 'json'].map(
  (ending) => `docroute.config.${ending}`,
);

/** A config that did not load, with the position of the fault where that is known. */
export class ConfigError extends InputError {
  constructor(
    message: string,
    hint: string,
    readonly position?: { line: number; column: number },
  ) {
    super('config', message, hint);
  }
}

/** The folders from `cwd` up to its package's root; only `cwd` where it is in no package. */
export function foldersUpToPackage(cwd: string): string[] {
  const folders = [...foldersFrom(cwd)];
  const top = folders.findIndex((folder) => existsSync(join(folder, 'package.json')));
  return folders.slice(0, Math.max(0, top) + 1);
}

/** The config files of the nearest folder that has any. */
export function findConfigs(cwd: string): string[] {
  const found = foldersUpToPackage(cwd).map((folder) =>
    CONFIG_NAMES.map((name) => join(folder, name)).filter(existsSync),
  );
  return found.find((paths) => paths.length > 0) ?? [];
}

export function readText(path: string): string {
  return decode(readFileSync(path)).text;
}

export function parseJson(
  text: string,
  hint = 'JSON has no comments or trailing commas, and its strings take double quotes.',
): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const message = messageOf(error);
    const offset = /position (\d+)/.exec(message)?.[1];
    const position = offset === undefined ? undefined : locator(text)(Number(offset));
    throw new ConfigError(
      `This file is not valid JSON: ${message.replace(/ in JSON at .*|, [."].*/s, '')}.`,
      /[“”]/.test(text) ? `${hint} Replace its curly quotes.` : hint,
      position,
    );
  }
}

const STRING = /"(?:[^"\\\n]|\\.)*"/g;

/** Turns each match outside strings into spaces, which keeps every position. */
function blanked(text: string, pattern: RegExp): string {
  return text.replace(
    new RegExp(`(${STRING.source})|${pattern.source}`, 'g'),
    (found, string?: string) => string ?? found.replace(/./g, ' '),
  );
}

/** The text of a tsconfig, with the comments, trailing commas and odd spaces that tsc allows blanked. */
export function readCommentedJson(path: string): string {
  const uncommented = blanked(readText(path), /\/\/.*|\/\*[^]*?\*\/|[^\S\n]|\u200b/);
  const text = blanked(uncommented, /,(?=\s*[\]}])/);
  // get-tsconfig would read a broken file as far as it can, and the rest may decide how imports end.
  // Only the structure is checked, since tsc takes strings that JSON does not, such as ".\dist".
  const outline = text.replace(STRING, (string) => `"${' '.repeat(string.length - 2)}"`);
  if (text.trim() !== '') parseJson(outline, 'Look for a missing bracket, comma or double quote.');
  return text;
}

/** Node keeps an imported module for good, so it is asked for each file once only. */
const imported = new Set<string>();

async function evaluate(
  path: string,
  text: string,
  cacheFolder: string | undefined,
): Promise<unknown> {
  if (/\.[cm]?js$/.test(path) && !imported.has(path)) {
    imported.add(path);
    try {
      // Much faster than transforming it, where Node can read it as it is.
      return await import(pathToFileURL(path).href);
    } catch {
      // The loader below reads more, and fails with a position if the fault is real.
    }
  }
  // Only a module that is loaded synchronously has its ES imports read afresh.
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
  if (path.endsWith('.json')) return parseJson(text);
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
