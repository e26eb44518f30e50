import type { Problem } from '../../model/problem.js';
import type { SharedTag, SourceModule } from '../../model/source.js';
import type { Stamp } from './stamp.js';

/** What is known of a file without decoding its module. */
export interface FileSummary {
  stamp: Stamp;
  /** The text has no tag, no parent class and no exported instance. */
  tagless?: true;
  readsCurrentRoute?: true;
  importsHttp?: true;
  /** The names of the constants that it exports. */
  constants?: string[];
  mentions?: SharedTag[];
  /** The hash of its module. Absent until something has needed the file parsed. */
  moduleHash?: string;
  problems?: Problem[];
}

export interface CacheEntry {
  summary: FileSummary;
  /** Its module as JSON. */
  body: string;
  module?: SourceModule;
}

export type StoredSources = [file: string, summary: FileSummary, body: string][];

/** Parsed files by path. */
export class SourceCache {
  /** It differs from what was loaded or last stored. */
  isChanged = false;
  readonly #entries = new Map<string, CacheEntry>();

  constructor(stored: StoredSources = []) {
    for (const [file, summary, body] of stored)
      this.#entries.set(file, { summary, body, module: undefined });
  }

  get(file: string): CacheEntry | undefined {
    return this.#entries.get(file);
  }

  set(file: string, entry: CacheEntry): void {
    this.#entries.set(file, entry);
    this.isChanged = true;
  }

  keepOnly(files: { has(file: string): boolean }): void {
    for (const file of this.#entries.keys()) {
      if (files.has(file)) continue;
      this.#entries.delete(file);
      this.isChanged = true;
    }
  }

  store(): StoredSources {
    this.isChanged = false;
    return Array.from(this.#entries, ([file, { summary, body }]) => [file, summary, body]);
  }
}
