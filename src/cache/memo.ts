import { deserialize, serialize } from 'node:v8';
import { remember } from '../base/collections.js';
import { digest } from '../text/hash.js';

/** Short text, or plain data that `node:v8` can serialize. */
export type MemoValue = string | object;

/** A memoized function of a text key, such as the routes of a file by its path. */
export interface Query<Value extends MemoValue = MemoValue> {
  readonly name: string;
  readonly entries: Map<string, Entry>;
  /** Absent where its values are recorded, and while the query is known only from the cache file. */
  compute?: (key: string) => Value;
  /** The last run that used it. */
  run: number;
}

/** The value of one query for one key. A changed value gets a new entry. */
interface Entry {
  query: Query;
  key: string;
  /** The hash of `bytes`. A value that is text has no bytes, and stands here itself. */
  hash: string;
  /** The value as it was computed. Later changes to `value` do not reach the cache file. */
  bytes: Buffer | undefined;
  /** A value from the cache file is deserialized on first use. */
  value: object | undefined;
  /** What was read to compute it, in order. Absent where it has to be computed in every run. */
  dependencies: Entry[] | undefined;
  /** The last run in which it was found to be current. */
  run: number;
}

/** A dependency is the position of another entry in this list. */
export type StoredMemo = [
  query: string,
  key: string,
  hash: string,
  bytes: Buffer | undefined,
  dependencies: number[] | undefined,
][];

/** What one computation has read so far. */
interface Reads {
  entries: Set<Entry>;
  isVolatile: boolean;
}

const noReads = (): Reads => ({ entries: new Set(), isVolatile: false });

/**
 * Memoizes queries, and tracks which others each of them reads. A value is computed again only if one of
 * its dependencies has changed. Those are checked in the order in which they were read, up to the first
 * that differs, so a run opens just the files that a run with an empty memo would.
 */
export class Memo {
  readonly #queries = new Map<string, Query>();
  #isChanged = false;
  #run = 1;
  /** Those of the computation in progress, or outside of any, those of the run. */
  #reads = noReads();

  constructor(stored: StoredMemo = []) {
    const all = stored.map(([name, key, hash, bytes]) =>
      this.#add(this.#named(name), key, hash, bytes),
    );
    stored.forEach((row, at) => (all[at]!.dependencies = row[4]?.map((other) => all[other]!)));
    this.#isChanged = false;
  }

  /** It differs from what was loaded or last stored. */
  get isChanged(): boolean {
    return this.#isChanged;
  }

  /** Starts a run. Within one run, each value is checked or computed once. */
  begin(): void {
    this.#run++;
    this.#reads = noReads();
  }

  /** Defines a query. `compute` may read other queries, and nothing else that can change. */
  query<Value extends MemoValue>(name: string, compute: (key: string) => Value): Query<Value> {
    const query = this.#named(name) as Query<Value>;
    query.compute = compute;
    return query;
  }

  /** Defines a query that reads the outside world, such as the disk, and so is computed in every run. */
  input(name: string, read: (key: string) => string): Query<string> {
    return this.query(name, (key) => {
      this.markVolatile();
      return read(key);
    });
  }

  /** Says that the computation in progress depends on something untracked, such as a custom tag's code. */
  markVolatile(): void {
    this.#reads.isVolatile = true;
  }

  /** The current value, on which the computation in progress then depends. */
  get<Value extends MemoValue>(query: Query<Value>, key = ''): Value {
    return valueOf(this.#depend(query, key)) as Value;
  }

  /** Depends on a value as `get` does, but does not deserialize it. */
  hashOf(query: Query, key = ''): string {
    return this.#depend(query, key).hash;
  }

  /** The last value of a query, whether or not it is still current. */
  previous(query: Query<string>, key = ''): string | undefined {
    return query.entries.get(key)?.hash;
  }

  /**
   * Keeps a value that no query can compute on demand, such as a child process's reply. `describe` reads
   * what the value depends on, and returns it.
   */
  record<Value extends object>(name: string, key: string, describe: () => Value): Value {
    const query = this.#named(name);
    const entry = this.#compute(query, key, query.entries.get(key), describe);
    entry.run = query.run = this.#run;
    this.#reads.entries.add(entry);
    return valueOf(entry) as Value;
  }

  /** Records the result of the whole run, which depends on all that the run has read. */
  recordRun(name: string, result: object): void {
    const { entries, isVolatile } = this.#reads;
    if (isVolatile) return;
    this.#add(this.#named(name), '', '', serialize(result)).dependencies = [...entries];
  }

  /** The result that an earlier run recorded, if none of its dependencies has changed. */
  recordedRun(name: string): object | undefined {
    const entry = this.#named(name).entries.get('');
    return entry && this.#isCurrent(entry) ? (valueOf(entry) as object) : undefined;
  }

  /** What `record` has kept, if none of its dependencies has changed. The computation in progress then depends on it. */
  recorded(name: string, key: string): object | undefined {
    const entry = this.#named(name).entries.get(key);
    if (!entry || !this.#isStillRecorded(entry)) return undefined;
    this.#reads.entries.add(entry);
    return valueOf(entry) as object;
  }

  /** Drops what this run had no use for, and returns the rest for a later process. */
  store(): StoredMemo {
    this.#dropUnused();
    this.#isChanged = false;
    const all = [...this.#queries.values()].flatMap(({ entries }) => [...entries.values()]);
    const positions = new Map(all.map((entry, at) => [entry, at]));
    return all.map(({ query, key, hash, bytes, dependencies }) => [
      query.name,
      key,
      hash,
      bytes,
      dependencies?.map((other) => positions.get(other)!),
    ]);
  }

  /** A query that this run never used may serve another command, so it loses only its outdated entries. */
  #dropUnused(): void {
    const queries = [...this.#queries.values()];
    for (let dropped = true; dropped;) {
      dropped = false;
      for (const { entries, run } of queries) {
        for (const entry of entries.values()) {
          if (entry.run === this.#run) continue;
          if (run === this.#run || entry.dependencies?.some(isGone))
            dropped = entries.delete(entry.key);
        }
      }
    }
  }

  #named(name: string): Query {
    return remember(this.#queries, name, () => ({ name, entries: new Map(), run: 0 }));
  }

  #depend(query: Query, key: string): Entry {
    const entry = this.#refresh(query, key);
    this.#reads.entries.add(entry);
    return entry;
  }

  #refresh(query: Query, key: string): Entry {
    const known = query.entries.get(key);
    if (known?.run === this.#run) return known;
    const entry = known && this.#isCurrent(known) ? known : this.#compute(query, key, known);
    entry.run = query.run = this.#run;
    return entry;
  }

  #isCurrent({ dependencies }: Entry): boolean {
    if (!dependencies) return false;
    for (const entry of dependencies) {
      if (entry.run === this.#run) continue;
      if (!entry.query.compute) {
        if (this.#isStillRecorded(entry)) continue;
        return false;
      }
      try {
        if (this.#refresh(entry.query, entry.key) !== entry) return false;
      } catch {
        // The error is thrown again when the dependent value is computed, which may expect it.
        return false;
      }
    }
    return true;
  }

  #isStillRecorded(entry: Entry): boolean {
    if (isGone(entry) || !this.#isCurrent(entry)) return false;
    entry.run = entry.query.run = this.#run;
    return true;
  }

  /** A value that comes out unchanged keeps its entry, so that what depends on it stays current. */
  #compute(query: Query, key: string, known: Entry | undefined, compute = query.compute!): Entry {
    const outer = this.#reads;
    const reads = (this.#reads = noReads());
    let result: MemoValue;
    try {
      result = compute(key);
    } catch (error) {
      // Whoever catches the error depends on what led to it.
      for (const entry of reads.entries) outer.entries.add(entry);
      outer.isVolatile ||= reads.isVolatile;
      throw error;
    } finally {
      this.#reads = outer;
    }
    const dependencies = reads.isVolatile ? undefined : [...reads.entries];
    const [value, bytes] = typeof result === 'string' ? [] : [result, serialize(result)];
    const hash = bytes === undefined ? (result as string) : digest(bytes);
    const entry = known?.hash === hash ? known : this.#add(query, key, hash, bytes);
    if (dependencies ?? entry.dependencies) this.#isChanged = true;
    entry.dependencies = dependencies;
    entry.value ??= value;
    return entry;
  }

  #add(query: Query, key: string, hash: string, bytes: Buffer | undefined): Entry {
    const entry = { query, key, hash, bytes, value: undefined, dependencies: undefined, run: 0 };
    query.entries.set(key, entry);
    this.#isChanged = true;
    return entry;
  }
}

function isGone(entry: Entry): boolean {
  return entry.query.entries.get(entry.key) !== entry;
}

function valueOf(entry: Entry): MemoValue {
  if (entry.bytes !== undefined) entry.value ??= deserialize(entry.bytes) as object;
  return entry.value ?? entry.hash;
}
