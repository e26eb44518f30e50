import { lstatSync, readdirSync, readFileSync, realpathSync, type Dirent } from 'node:fs';
import { dirname, join } from 'node:path';
import { isInside } from '../../base/file-paths.js';
import type { Problems } from '../../model/problem.js';
import { decode } from '../../text/decode.js';
import { isGenerated } from '../../text/header.js';
import type { Output } from '../render.js';
import { isIntact } from './seal.js';

/** One file to write or remove. Paths are under the output folder. */
export interface Change {
  file: string;
  /** Absent for a file to remove. */
  text?: string;
  /** What is there now holds someone's work. */
  save: boolean;
}

/** The name that a file has until it is whole. It holds the id of the process that writes it. */
export const TEMPORARY = /^\..+\.docroute-(\d+)\.tmp$/;

const CODE = /\.[cm]?[jt]s$/;

function textOf(path: string): string | undefined {
  try {
    return decode(readFileSync(path)).text;
  } catch (error) {
    // What cannot be read or decoded is somebody else's.
    return (error as NodeJS.ErrnoException).code === 'ENOENT' ? undefined : '';
  }
}

/** Most files are current, and to compare their bytes is faster than to decode them. */
function holdsExactly(path: string, text: string): boolean {
  try {
    return readFileSync(path).equals(Buffer.from(text));
  } catch {
    return false;
  }
}

/** The files under the output folder, leaving out links and the output folders of other configs. */
export function listFiles(out: string, folder = ''): string[] {
  let entries: Dirent[];
  try {
    entries = readdirSync(join(out, folder), { withFileTypes: true });
  } catch {
    return [];
  }
  const isFolder = (entry: Dirent): boolean =>
    entry.isDirectory() && entry.name !== 'node_modules' && !entry.name.startsWith('.');
  if (folder !== '' && entries.some((entry) => entry.name === 'docroute' && isFolder(entry)))
    return [];
  return entries.flatMap((entry) =>
    entry.isFile()
      ? [folder + entry.name]
      : isFolder(entry)
        ? listFiles(out, `${folder}${entry.name}/`)
        : [],
  );
}

/** The generated files that are in the output folder, leaving out those that `skip` has. */
export function generatedIn(out: string, skip?: Output): Output {
  const files = listFiles(out)
    .filter((file) => CODE.test(file) && !skip?.has(file))
    .sort();
  return new Map(
    files
      .map((file) => [file, textOf(join(out, file)) ?? ''] as const)
      .filter(([, text]) => isGenerated(text)),
  );
}

/** What stands in the way of writing to `path`: a link that leads out of the folder, or a folder. */
function obstacleTo(path: string, out: string): string | undefined {
  for (let part = path; part !== out; part = dirname(part)) {
    try {
      const stats = lstatSync(part);
      if (
        stats.isSymbolicLink() &&
        (part === path || !isInside(realpathSync(out), realpathSync(part)))
      )
        return 'it is reached through a link';
      if (part === path && stats.isDirectory()) return 'a folder has its name';
    } catch {
      // It does not exist yet.
    }
  }
  return undefined;
}

/** Compares the output folder with what it should hold. `name` gives a path as problems show it. */
export function survey(
  output: Output,
  out: string,
  force: boolean,
  name: (file: string) => string,
  problems: Problems,
): Change[] {
  const changes: Change[] = [];
  for (const [file, text] of output) {
    const path = join(out, file);
    const obstacle = obstacleTo(path, out);
    if (!obstacle && holdsExactly(path, text)) continue;
    const current = obstacle ? undefined : textOf(path);
    if (obstacle) {
      problems.error(
        'unsafe-output',
        { file: name(file) },
        `This file cannot be written, since ${obstacle}.`,
        'Remove that, or choose another --out or @file.',
      );
    } else if (current !== undefined && !isGenerated(current) && !force) {
      problems.error(
        'foreign-file',
        { file: name(file) },
        "This file does not start with docroute's header, so it is not overwritten.",
        'Generate into another folder, such as --out src/routes/generated, or pass --force to replace it and keep a copy.',
      );
    } else if (current !== text) {
      changes.push({ file, text, save: current !== undefined && !isIntact(current) });
    }
  }

  const inAnyCase = new Map([...output.keys()].map((file) => [file.toLowerCase(), file]));
  for (const [file, current] of generatedIn(out, output)) {
    const path = join(out, file);
    // Where case is ignored, this is the very file that was just surveyed.
    const twin = inAnyCase.get(file.toLowerCase());
    if (twin && lstatSync(join(out, twin), { throwIfNoEntry: false })?.ino === lstatSync(path).ino)
      continue;
    // tsc keeps the header in what it compiles beside a generated file.
    const isCompiled = !isIntact(current) && output.has(file.replace(/\.(?:js|d\.ts)$/, '.ts'));
    if (!isCompiled) changes.push({ file, save: !isIntact(current) });
  }
  return changes;
}
