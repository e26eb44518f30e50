import {
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { statOf } from '../../base/file-stats.js';
import { digest } from '../../text/hash.js';

/*
 * A file in the cache folder: a line with a version and a checksum, a line of JSON, and then any bodies,
 * which are not decoded until they are needed. It is replaced in one step, so a reader gets the whole of
 * one run's file or of another's. Whatever goes wrong with it only costs time.
 */

const ABANDONED_MS = 60_000;

function heading(version: string, rest: Buffer): string {
  return `docroute ${version} ${digest(rest)}\n`;
}

export function readWithBodies(
  path: string | undefined,
  version: string,
): { value: unknown; bodies: Buffer[] } | undefined {
  if (path === undefined) return undefined;
  try {
    const content = readFileSync(path);
    const rest = content.subarray(content.indexOf('\n') + 1);
    if (content.toString('utf8', 0, content.length - rest.length) !== heading(version, rest))
      return undefined;
    let at = rest.indexOf('\n') + 1;
    const [value, sizes] = JSON.parse(rest.toString('utf8', 0, at)) as [unknown, number[]];
    return { value, bodies: sizes.map((size) => rest.subarray(at, (at += size))) };
  } catch {
    return undefined;
  }
}

export function readStored(path: string, version: string): unknown {
  return readWithBodies(path, version)?.value;
}

export function store(
  path: string,
  version: string,
  value: unknown,
  bodies: readonly (string | Buffer)[] = [],
): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    const sizes = bodies.map((body) => Buffer.byteLength(body));
    const line = `${JSON.stringify([value, sizes])}\n`;
    const rest = Buffer.allocUnsafe(sizes.reduce((a, b) => a + b, Buffer.byteLength(line)));
    let at = rest.write(line);
    for (const body of bodies)
      at += typeof body === 'string' ? rest.write(body, at) : body.copy(rest, at);
    const made = mkdirSync(dirname(path), { recursive: true });
    // A project that has no node_modules, as with Deno or Plug'n'Play, may not have git ignore one.
    if (made?.endsWith('node_modules')) writeFileSync(join(dirname(path), '.gitignore'), '*\n');
    removeAbandoned(path);
    const file = openSync(temporary, 'w');
    try {
      try {
        writeFileSync(file, heading(version, rest));
        writeFileSync(file, rest);
      } finally {
        closeSync(file);
      }
      renameSync(temporary, path);
    } catch {
      rmSync(temporary, { force: true });
    }
  } catch {
    // The next run does the work again.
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
