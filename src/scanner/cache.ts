import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync, type Stats } from 'node:fs';
import { dirname } from 'node:path';
import type { SourceModule } from '../model/source.js';

interface Entry {
  /** The file's mtime, ctime, size and inode. */
  stamp: string;
  /** The hash of its content, kept while the stamp alone cannot be trusted. */
  hash?: string;
  module: SourceModule;
}

/** Some file systems keep times to two seconds, so a second write in that span can leave them equal. */
const CLOCK_GRAIN_MS = 2500;

export function stampOf(stats: Stats): string {
  return `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size} ${stats.ino}`;
}

function digest(content: Buffer | string): string {
  return createHash('sha1').update(content).digest('base64');
}

function isSettled(stats: Stats, now: number): boolean {
  return now - Math.max(stats.mtimeMs, stats.ctimeMs) > CLOCK_GRAIN_MS;
}

/** Parsed files by path. Whatever goes wrong with its file only costs time. */
export class SourceCache {
  readonly #entries = new Map<string, Entry>();
  #changed = false;

  /** Without `path` it lives in memory only. Entries of another `version` are ignored. */
  constructor(
    readonly path: string | undefined,
    private readonly version: string,
  ) {
    if (path === undefined) return;
    try {
      const content = readFileSync(path);
      const body = content.subarray(content.indexOf('\n') + 1);
      if (content.toString('utf8', 0, content.length - body.length) !== this.#heading(body)) return;
      this.#entries = new Map(JSON.parse(body.toString()) as [string, Entry][]);
    } catch {
      // No cache yet, or none that can be read.
    }
  }

  #heading(body: Buffer): string {
    return `docroute ${this.version} ${digest(body)}\n`;
  }

  /** `now` is a time before `stats` were taken. */
  get(file: string, stats: Stats, now: number, read: () => Buffer): SourceModule | undefined {
    const entry = this.#entries.get(file);
    if (entry?.stamp !== stampOf(stats)) return undefined;
    if (entry.hash !== undefined) {
      if (entry.hash !== digest(read())) return undefined;
      if (isSettled(stats, now)) entry.hash = undefined;
    }
    return entry.module;
  }

  set(file: string, stats: Stats, now: number, content: Buffer, module: SourceModule): void {
    const hash = isSettled(stats, now) ? undefined : digest(content);
    this.#entries.set(file, { stamp: stampOf(stats), hash, module });
    this.#changed = true;
  }

  keepOnly(files: { has(file: string): boolean }): void {
    for (const file of this.#entries.keys()) {
      if (files.has(file)) continue;
      this.#entries.delete(file);
      this.#changed = true;
    }
  }

  save(): void {
    if (!this.#changed || this.path === undefined) return;
    this.#changed = false;
    const temporary = `${this.path}.${process.pid}.tmp`;
    try {
      const body = Buffer.from(JSON.stringify([...this.#entries]));
      mkdirSync(dirname(this.path), { recursive: true });
      try {
        writeFileSync(temporary, Buffer.concat([Buffer.from(this.#heading(body)), body]));
        renameSync(temporary, this.path);
      } finally {
        rmSync(temporary, { force: true });
      }
    } catch {
      // The next run parses again.
    }
  }
}
