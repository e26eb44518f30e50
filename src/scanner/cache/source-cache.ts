import type { SourceModule } from '../../model/source.js';
import type { Stamp } from './stamp.js';
import { readStored, store } from './store.js';

export interface CacheEntry {
  stamp: Stamp;
  module: SourceModule;
}

/** Parsed files by path. */
export class SourceCache {
  readonly #entries: Map<string, CacheEntry>;
  #changed = false;

  /** Without `path` it lives in memory only. Entries of another `version` are ignored. */
  constructor(
    readonly path?: string,
    private readonly version = '',
  ) {
    this.#entries = new Map(
      path === undefined ? [] : (readStored(path, version) as [string, CacheEntry][] | undefined),
    );
  }

  get(file: string): CacheEntry | undefined {
    return this.#entries.get(file);
  }

  set(file: string, entry: CacheEntry): void {
    this.#entries.set(file, entry);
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
    if (this.#changed && this.path !== undefined)
      store(this.path, this.version, [...this.#entries]);
    this.#changed = false;
  }
}
