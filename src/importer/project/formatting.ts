import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, posix } from 'node:path';
import type { Project } from '../../config/project.js';
import { decodeForEditing } from '../code/encoding.js';
import type { FileChange } from '../code/workspace.js';

/** What is used of Prettier 2 and 3. */
interface Prettier {
  resolveConfigFile(path: string): Promise<string | null>;
  resolveConfig(path: string, options: object): Promise<object | null>;
  getFileInfo(path: string, options: object): Promise<{ ignored: boolean }>;
  format(text: string, options: object): string | Promise<string>;
}

const IGNORE_FILE = '.prettierignore';

/** Whether Prettier would run the project's code for a config: a script, a shared package or a plugin. */
function runsCode(config: string): boolean {
  if (/\.[cm]?[jt]s$|package\.yaml$/.test(config)) return true;
  const whole = readFileSync(config, 'utf8');
  const text = config.endsWith('package.json')
    ? JSON.stringify((JSON.parse(whole) as { prettier: unknown }).prettier)
    : whole.replace(/^\s*(?:#|\/\/).*/gm, '');
  return /plugin|parser/.test(text) || !/^\s*(?:$|\{|\[|---|["']?\w+["']?\s*[:=]\s)/.test(text);
}

/** A file's new text as Prettier has it. A file that did not pass before is left alone, to keep the diff small. */
async function formatted(root: string, file: string, change: FileChange): Promise<FileChange> {
  const prettier = createRequire(join(root, 'package.json'))('prettier') as Prettier;
  const filepath = join(root, file);
  const config = await prettier.resolveConfigFile(filepath);
  if (config !== null && runsCode(config)) throw new Error('Its config is code.');
  const info = { ignorePath: join(root, IGNORE_FILE), resolveConfig: false };
  if ((await prettier.getFileInfo(filepath, info)).ignored) return change;
  const options = { ...(await prettier.resolveConfig(filepath, { editorconfig: true })), filepath };
  const before = existsSync(filepath) ? decodeForEditing(readFileSync(filepath)).text : '';
  if (before && before !== (await prettier.format(before, options))) return change;
  const { text, encode } = decodeForEditing(change.bytes!);
  return { ...change, bytes: encode(await prettier.format(text, options)) };
}

/**
 * Formats the changes with the project's own Prettier, and has that ignore the folder `out`. Returns
 * the files that it could not format, as where it is not installed or its config is code.
 */
export async function formatChanges(
  project: Project,
  changes: Map<string, FileChange>,
  out: string,
): Promise<string[]> {
  if (project.rangeOf('prettier') === undefined) return [];
  const { root } = project;
  const unformatted: string[] = [];
  for (const [file, change] of changes)
    if (change.bytes)
      await formatted(root, file, change).then(
        (result) => changes.set(file, result),
        () => unformatted.push(file),
      );
  const path = join(root, IGNORE_FILE);
  const { text, encode } = decodeForEditing(existsSync(path) ? readFileSync(path) : Buffer.of());
  const eol = /\r?\n/.exec(text)?.[0] ?? '\n';
  if (!text.split(eol).some((line) => posix.join('/', line, '/') === `/${out}/`)) {
    const gap = /[^\n]$/.test(text) ? eol : '';
    changes.set(IGNORE_FILE, { bytes: encode(`${text}${gap}/${out}/${eol}`) });
  }
  return unformatted.sort();
}
