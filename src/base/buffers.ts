import { readFileSync, type Stats } from 'node:fs';

/* An editor's unsaved texts, which stand in for their files wherever this process reads a source. */

const buffers = new Map<string, { text: string; revision: number }>();
let revisions = 0;

/** `path` is absolute and real. Without a text, the file on the disk counts again. */
export function setBuffer(path: string, text: string | undefined): void {
  if (text === undefined) buffers.delete(path);
  else if (buffers.get(path)?.text !== text) buffers.set(path, { text, revision: ++revisions });
}

/** The buffers' texts by path, for another thread. Undefined in a process that has never had one. */
export function bufferTexts(): Map<string, string> | undefined {
  if (revisions === 0) return undefined;
  return new Map(Array.from(buffers, ([path, { text }]) => [path, text]));
}

/** The content of a source: its buffer, or else its file. */
export function readSource(path: string): Buffer {
  const buffer = buffers.get(path);
  return buffer ? Buffer.from(buffer.text) : readFileSync(path);
}

/** A file's stats, changed so that each text of its buffer looks like an old and different file. */
export function withBuffer(path: string, stats: Stats): Stats {
  const buffer = buffers.get(path);
  if (!buffer) return stats;
  const size = Buffer.byteLength(buffer.text);
  return Object.assign(stats, { size, mtimeMs: -buffer.revision, ctimeMs: 0 });
}
