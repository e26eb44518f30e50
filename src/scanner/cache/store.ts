import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { digest } from '../../text/hash.js';

/* A file in the cache folder: a line with a version and a checksum, then JSON. Whatever goes wrong with it only costs time. */

function heading(version: string, body: Buffer): string {
  return `docroute ${version} ${digest(body)}\n`;
}

export function readStored(path: string, version: string): unknown {
  try {
    const content = readFileSync(path);
    const body = content.subarray(content.indexOf('\n') + 1);
    const isOurs =
      content.toString('utf8', 0, content.length - body.length) === heading(version, body);
    return isOurs ? JSON.parse(body.toString()) : undefined;
  } catch {
    return undefined;
  }
}

export function store(path: string, version: string, value: unknown): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    const body = Buffer.from(JSON.stringify(value));
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(temporary, heading(version, body));
      writeFileSync(temporary, body, { flag: 'a' });
      renameSync(temporary, path);
    } finally {
      rmSync(temporary, { force: true });
    }
  } catch {
    // The next run does the work again.
  }
}
