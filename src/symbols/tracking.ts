import { remember, unique } from '../base/collections.js';
import { Memo, type MemoValue, type Query } from '../cache/memo.js';
import { lookupOf, type Lookup } from '../cache/lookup.js';
import type {
  EntryPoints,
  SharedTag,
  SourceModule,
  Sources,
  ResolvedModule,
} from '../model/source.js';
import { digest } from '../text/hash.js';

/**
 * A memoized fact about the sources, such as the names that a file declares. A caller depends on its
 * value, so an edit to those files that leaves the value unchanged does not build the caller again.
 */
export interface SourceQuery<Value extends MemoValue> {
  name: string;
  answer(sources: TrackedSources, ...keys: string[]): Value;
}

/** All are defined in each run's memo, since the cache file may name any of them as a dependency. */
const questions: SourceQuery<MemoValue>[] = [];

/** Declares a query. Call it at the top level of a module. */
export function question<Value extends MemoValue>(
  name: string,
  answer: SourceQuery<Value>['answer'],
): SourceQuery<Value> {
  questions.push({ name, answer });
  return { name, answer };
}

const namesIn = question('names', (sources, file) =>
  JSON.stringify(
    unique(
      sources
        .read(file)
        .declarations.flatMap(({ name, exports, members }) =>
          name === '' && !members ? exports : [name, ...exports],
        ),
    ),
  ),
);

function inputsOf(sources: Sources, memo: Memo) {
  const hashOf = (file: string, isRead: boolean): string =>
    sources.hashOf?.(file, isRead) ??
    digest(JSON.stringify(isRead ? sources.read(file) : sources.glance(file)));
  const ofPair = (name: string, answer: (a: string, b: string) => unknown): Query<string> =>
    memo.input(
      name,
      (key) => JSON.stringify(answer(...(key.split('\0') as [string, string]))) ?? '',
    );
  const docDigests = new Map<object, string>();
  let scanned: Set<string> | undefined;
  return {
    list: memo.input('list', (name) =>
      digest(sources[name as 'controllers' | 'middleware'].join('\0')),
    ),
    scanned: memo.input('scanned', (file) =>
      String((scanned ??= new Set(sources.controllers)).has(file)),
    ),
    glance: memo.input('glance', (file) => hashOf(file, false)),
    read: memo.input('read', (file) => hashOf(file, true)),
    resolve: ofPair('resolve', (from, specifier) => sources.resolve(from, specifier)),
    lacksSource: ofPair('lacks source', (from, specifier) => sources.lacksSource(from, specifier)),
    entryPoints: ofPair('entryPoints', (file) => sources.entryPoints(file)),
    exporter: ofPair('exporter', (constant) => sources.exporterOf?.(constant)),
    depth: ofPair('depth', (file, folder) => sources.depthOf(file, folder)),
    folderDocs: memo.input('folder docs', (file) => {
      const docs = sources.folderDocs(file);
      return docs.length === 0
        ? ''
        : remember(docDigests, docs, () => digest(JSON.stringify(docs)));
    }),
  };
}

/** One run's sources. Each read of them is recorded in the memo as a dependency of the value being computed. */
export class TrackedSources implements Sources {
  /** The file being built. */
  current: string | undefined;
  readonly #inputs: ReturnType<typeof inputsOf>;
  readonly #queries = new Map<string, Query>();
  readonly #filesByName: Lookup<string[]>;

  constructor(
    private readonly sources: Sources,
    readonly memo = new Memo(),
  ) {
    this.#inputs = inputsOf(sources, memo);
    for (const each of questions) {
      const query = memo.query(each.name, (key) => each.answer(this, ...key.split('\0')));
      this.#queries.set(each.name, query);
    }
    this.#filesByName = lookupOf(memo, 'declaring', () => {
      const byName = new Map<string, string[]>();
      for (const file of this.controllers) {
        for (const name of JSON.parse(this.ask(namesIn, file)) as string[])
          remember(byName, name, () => []).push(file);
      }
      return byName;
    });
  }

  ask<Value extends MemoValue>({ name }: SourceQuery<Value>, ...keys: string[]): Value {
    return this.memo.get(this.#queries.get(name)!, keys.join('\0')) as Value;
  }

  /** The scanned files that declare or export a name. The empty name finds those with an anonymous class or object. */
  filesDeclaring(name: string): string[] {
    return this.#filesByName.get(name) ?? [];
  }

  isScanned(file: string): boolean {
    return this.memo.hashOf(this.#inputs.scanned, file) === 'true';
  }

  get controllers(): string[] {
    this.memo.hashOf(this.#inputs.list, 'controllers');
    return this.sources.controllers;
  }

  get middleware(): string[] {
    this.memo.hashOf(this.#inputs.list, 'middleware');
    return this.sources.middleware;
  }

  get outFile(): string {
    return this.sources.outFile;
  }

  /** This read is not tracked, so call it only from an input of the memo, which runs every time. */
  mentions(file: string, tag: SharedTag): boolean {
    const { sources } = this;
    return sources.mentions?.(file, tag) ?? JSON.stringify(sources.read(file)).includes(`@${tag}`);
  }

  glance(file: string): SourceModule {
    if (file !== this.current) return this.read(file);
    this.memo.hashOf(this.#inputs.glance, file);
    return this.sources.glance(file);
  }

  read(file: string): SourceModule {
    this.memo.hashOf(this.#inputs.read, file);
    return this.sources.read(file);
  }

  resolve(from: string, specifier: string): ResolvedModule {
    this.memo.hashOf(this.#inputs.resolve, `${from}\0${specifier}`);
    return this.sources.resolve(from, specifier);
  }

  lacksSource(from: string, specifier: string): string | undefined {
    this.memo.hashOf(this.#inputs.lacksSource, `${from}\0${specifier}`);
    return this.sources.lacksSource(from, specifier);
  }

  entryPoints(file: string): EntryPoints | undefined {
    this.memo.hashOf(this.#inputs.entryPoints, file);
    return this.sources.entryPoints(file);
  }

  exporterOf(constant: string): string | undefined {
    this.memo.hashOf(this.#inputs.exporter, constant);
    return this.sources.exporterOf?.(constant);
  }

  depthOf(file: string, folder: string): number | undefined {
    this.memo.hashOf(this.#inputs.depth, `${file}\0${folder}`);
    return this.sources.depthOf(file, folder);
  }

  folderDocs(file: string): ReturnType<Sources['folderDocs']> {
    this.memo.hashOf(this.#inputs.folderDocs, file);
    return this.sources.folderDocs(file);
  }
}
