import { readFileSync, type Stats } from 'node:fs';
import { entriesIn, statOf } from '../../base/file-stats.js';
import { digest } from '../../text/hash.js';

/** What tells whether a file is still as it was. */
export interface Stamp {
  /** Its mtime, ctime, size and inode. */
  stats: string;
  /** The hash of its content, kept while the stats alone cannot be trusted. */
  hash?: string;
}

/** Some file systems keep times to two seconds, so a second write in that span can leave them equal. */
const CLOCK_GRAIN_MS = 2500;

export function describeStats(stats: Stats): string {
  return `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size} ${stats.ino}`;
}

/** Empty where nothing is. */
export function statsAt(path: string): string {
  const stats = statOf(path);
  return stats ? describeStats(stats) : '';
}

/** The hash of a file's content; empty for one that cannot be read. */
export function digestAt(path: string): string {
  try {
    return digest(readFileSync(path));
  } catch {
    return '';
  }
}

/** The hash of the names in a folder, without those of tools' caches. A missing folder counts as empty. */
export function listingAt(folder: string): string {
  const names = entriesIn(folder).map(({ name }) => name);
  return digest(
    names
      .filter((name) => !/^\.(?:cache|vite|tmp)/.test(name))
      .sort()
      .join('/'),
  );
}

function isSettled(stats: Stats, now: number): boolean {
  return now - Math.max(stats.mtimeMs, stats.ctimeMs) > CLOCK_GRAIN_MS;
}

/** `now` is a time before `stats` were taken, here and below. */
export function stampOf(stats: Stats, now: number, content: Buffer): Stamp {
  return { stats: describeStats(stats), hash: isSettled(stats, now) ? undefined : digest(content) };
}

/** Once the content has been seen after the file settled, the stamp drops its hash. */
export function isCurrent(stamp: Stamp, stats: Stats, now: number, read: () => Buffer): boolean {
  if (stamp.stats !== describeStats(stats)) return false;
  if (stamp.hash === undefined) return true;
  if (stamp.hash !== digest(read())) return false;
  if (isSettled(stats, now)) stamp.hash = undefined;
  return true;
}
