import type { Problem } from '../../model/problem.js';
import type { SharedTag, SourceModule } from '../../model/source.js';
import type { Stamp } from './stamp.js';
import { readWithBodies, store } from './store.js';

/** What is known of a file without decoding its module. */
export interface Cover {
  stamp: Stamp;
  /** The text has no tag, no parent class and no exported instance. */
  tagless?: true;
  readsCurrentRoute?: true;
  importsHttp?: true;
  mentions?: SharedTag[];
  /** The hash of its module. Absent until something has needed the file parsed. */
  edition?: string;
  problems?: Problem[];
}

export interface CacheEntry {
  cover: Cover;
  /** Its module as JSON. */
  body: string | Buffer;
  module?: SourceModule;
}

/** Parsed files by path. */
export class SourceCache {
  readonly #entries = new Map<string, CacheEntry>();
  #changed = false;

  /** Without `path` it lives in memory only. Entries of another `version` are ignored. */
  constructor(
    readonly path?: string,
    private readonly version = '',
  ) {
    const { value = [], bodies = [] } = readWithBodies(path, version) ?? {};
    (value as [string, Cover][]).forEach(([file, cover], index) =>
      this.#entries.set(file, { cover, body: bodies[index]!, module: undefined }),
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
    if (this.#changed && this.path !== undefined) {
      const covers = Array.from(this.#entries, ([file, { cover }]) => [file, cover]);
      const bodies = Array.from(this.#entries.values(), ({ body }) => body);
      store(this.path, this.version, covers, bodies);
    }
    this.#changed = false;
  }
}
