import { statSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { readSource, withBuffer } from '../base/buffers.js';
import { InputError } from '../base/errors.js';
import { statOf } from '../base/file-stats.js';
import type { Problems } from '../model/problem.js';
import { SHARED_TAGS, type SharedTag, type SourceModule } from '../model/source.js';
import { decode } from '../text/decode.js';
import { digest } from '../text/hash.js';
import { isGenerated } from '../text/header.js';
import type { CacheEntry, FileSummary, SourceCache } from './cache/source-cache.js';
import { isCurrent, stampOf } from './cache/stamp.js';
import { checkSize, reading } from './folders.js';
import { importsHttp } from './http-imports.js';
import { exportedConstants } from './other-sources.js';
import { exceedsBracketDepth, needsIsolation, parseIsolated } from './parsing/isolate.js';
import { emptyModule, parseSource, tooDeep, type SourceText } from './parsing/parse.js';
import { ParseThread, type Parsed } from './parsing/thread/parse-thread.js';

/** Any of these may make a file a controller: a tag, a parent class, an exported or top-level instance. */
const MAY_HAVE_ROUTES =
  /[@＠]|\bextends\b|\bexports?\b[^\n(]{0,200}\s*\bnew\b|^(?:const|let|var)\b[^\n(=]{0,200}=\s*new\s+(?!(?:Map|Set|Date|RegExp|URL)\b)/m;
const SHARED_TAG = new RegExp(`@(?:${SHARED_TAGS.join('|')})\\b`, 'gi');

/** With fewer files to parse, a thread would not be up before the work was done. */
const WORTH_A_THREAD = 200;
/** How much text waits for one child process. */
const ISOLATED_AT_ONCE = 16e6;

/** The source files that one run looks at. Each is read once, and parsed only where the cache lacks it. */
export class SourceFiles {
  /** Every file that the run has looked at. */
  readonly opened = new Map<string, CacheEntry>();
  /** Those that did not come from the cache. */
  readonly fresh = new Set<string>();
  /** The text of those that are read and not yet parsed. */
  readonly #texts = new Map<string, SourceText>();
  readonly #peeked = new Set<string>();
  readonly #trusted: string[] = [];
  readonly #now = Date.now();
  #thread: ParseThread | undefined;

  /** A cached file for which `isTrusted` holds is assumed to be unchanged. `hasMissed` checks that afterwards. */
  constructor(
    private readonly root: string,
    private readonly cache: SourceCache,
    private readonly problems: Problems,
    private readonly isTrusted?: (file: string, path: string) => boolean,
  ) {}

  /** Whether a file that was assumed to be unchanged has changed after all. */
  hasMissed(): boolean {
    const now = Date.now();
    return this.#trusted.some((file) => !this.#isCurrent(file, this.cache.get(file), now));
  }

  /** Reads those of the files that have changed, and starts to parse them. */
  prepare(files: readonly string[], onProgress: (done: number) => void): void {
    const changed = files.filter((file) => !this.cache.get(file) || !this.#openCached(file));
    if (changed.length >= WORTH_A_THREAD) this.#thread = ParseThread.start(changed.length);
    const isolated: SourceText[] = [];
    let waiting = 0;
    changed.forEach((file, index) => {
      const { tagless, moduleHash } = this.#open(file).summary;
      const source = tagless || moduleHash ? undefined : this.#texts.get(file)!;
      if (source && !needsIsolation(source.text)) this.#thread?.add(source);
      else if (source && !exceedsBracketDepth(source.text)) {
        isolated.push(source);
        waiting += source.text.length;
      }
      if (waiting > ISOLATED_AT_ONCE) {
        this.#isolate(isolated.splice(0));
        waiting = 0;
      }
      onProgress(files.length - changed.length + index + 1);
    });
    this.#thread?.end();
    this.#isolate(isolated);
  }

  summaryOf(file: string): FileSummary {
    return this.#open(file).summary;
  }

  /** The summary of a file, without counting it among this run's sources. */
  peek(file: string): FileSummary {
    const isOpen = this.opened.has(file);
    const { summary } = this.#open(file);
    if (isOpen) return summary;
    for (const each of [this.opened, this.fresh, this.#texts]) each.delete(file);
    this.#peeked.add(file);
    return summary;
  }

  /** Whether the cache is to keep a file. */
  has(file: string): boolean {
    return this.opened.has(file) || this.#peeked.has(file);
  }

  /** The hash of the file's parsed module. */
  hashOf(file: string): string {
    return this.#parsed(file).summary.moduleHash!;
  }

  moduleOf(file: string): SourceModule {
    const entry = this.#parsed(file);
    return (entry.module ??= JSON.parse(entry.body) as SourceModule);
  }

  /** Lets go of a file's module until it is next asked for. To keep them all would slow the garbage collector. */
  release(file: string): void {
    const entry = this.opened.get(file);
    if (entry) entry.module = undefined;
  }

  /** A file's absolute path. It avoids `resolve`, which takes longer than the `stat` that follows. */
  pathOf(file: string): string {
    return sep === '/' && file[0] !== '.' && this.root !== sep
      ? `${this.root}/${file}`
      : resolve(this.root, file);
  }

  #open(file: string): CacheEntry {
    return this.opened.get(file) ?? this.#openCached(file) ?? this.#openAnew(file);
  }

  #openCached(file: string): CacheEntry | undefined {
    const entry = this.cache.get(file);
    if (entry && this.isTrusted?.(file, this.pathOf(file))) this.#trusted.push(file);
    else if (!this.#isCurrent(file, entry, this.#now)) return undefined;
    this.opened.set(file, entry!);
    return entry;
  }

  #isCurrent(file: string, entry: CacheEntry | undefined, now: number): boolean {
    const path = this.pathOf(file);
    const stats = entry && statOf(path);
    try {
      return !!stats && isCurrent(entry.summary.stamp, stats, now, () => readSource(path));
    } catch {
      return false;
    }
  }

  #openAnew(file: string): CacheEntry {
    const path = this.pathOf(file);
    const entry: CacheEntry = { summary: { stamp: { stats: '' } }, body: '', module: undefined };
    const { summary } = entry;
    this.opened.set(file, entry);
    try {
      const stats = reading(() => withBuffer(path, statSync(path)));
      checkSize(stats.size);
      const content = reading(() => readSource(path));
      const { text, lossy } = decode(content);
      summary.stamp = stampOf(stats, this.#now, content);
      this.fresh.add(file);
      this.cache.set(file, entry);
      if (isGenerated(text)) return this.#fill(file, emptyModule());
      if (!MAY_HAVE_ROUTES.test(text)) summary.tagless = true;
      if (importsHttp(text)) summary.importsHttp = true;
      summary.constants = exportedConstants(text);
      summary.mentions = text
        .match(SHARED_TAG)
        ?.map((tag) => tag.slice(1).toLowerCase() as SharedTag);
      if (text.includes('currentRoute')) summary.readsCurrentRoute = true;
      this.#texts.set(file, { file, text, lossy });
      return entry;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { code, message, hint } = error;
      return this.#fill(file, emptyModule({ code, severity: 'error', file, message, hint }));
    }
  }

  /** A file's problems count once its module is needed, as they would without a cache. */
  #parsed(file: string): CacheEntry {
    let entry = this.#open(file);
    if (entry.summary.moduleHash === undefined && !this.#texts.has(file))
      entry = this.#openAnew(file);
    if (entry.summary.moduleHash === undefined) {
      const source = this.#texts.get(file)!;
      const parsed = this.#thread?.take(file);
      if (parsed) this.#fill(file, JSON.parse(parsed.json) as SourceModule, parsed);
      else if (!needsIsolation(source.text)) this.#fill(file, parseSource(source));
      else if (exceedsBracketDepth(source.text)) this.#fill(file, tooDeep(file));
      else this.#isolate([source]);
    }
    for (const problem of entry.summary.problems ?? []) this.problems.add(problem);
    return entry;
  }

  #isolate(sources: SourceText[]): void {
    parseIsolated(sources).forEach((module, index) => this.#fill(sources[index]!.file, module));
  }

  #fill(file: string, module: SourceModule, parsed?: Parsed): CacheEntry {
    const entry = this.opened.get(file)!;
    const { summary } = entry;
    this.#texts.delete(file);
    entry.module = module;
    entry.body = parsed?.json ?? JSON.stringify(module);
    summary.moduleHash = parsed?.moduleHash ?? digest(entry.body);
    if (module.problems.length > 0) summary.problems = module.problems;
    // A failure of the machine says nothing about the file, so no later run may take it as current.
    if (module.problems[0]?.code === 'unreadable') summary.stamp = { stats: '' };
    return entry;
  }
}
