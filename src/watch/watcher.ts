import { EventEmitter } from 'node:events';
import { basename, join, resolve } from 'node:path';
import type * as Chokidar from 'chokidar';
import { messageOf } from '../base/errors.js';
import { statOf } from '../base/file-stats.js';
import { importModule } from '../base/import-module.js';
import type { GenerateOptions } from '../config/options.js';
import type { Problem } from '../model/problem.js';
import type { Progress } from '../run/scanning.js';
import { statsAt } from '../scanner/cache/stamp.js';
import { PendingChanges } from './pending-changes.js';
import type { WatchedPaths } from './watched-paths.js';
import type { Trigger, Session, WatchResult } from './session.js';

export type WatchOptions = Omit<GenerateOptions, 'check'>;

export interface WatchEvents {
  /** The first run, and each later one that wrote something or whose problems differ. */
  run: (result: WatchResult) => void;
  /** The watching itself is in trouble, as when the system allows no more watches. It goes on. */
  problem: (problem: Problem) => void;
}

export interface Watcher {
  /** Resolves after the first run. From then on no change is missed. */
  readonly ready: Promise<void>;
  on<Event extends keyof WatchEvents>(event: Event, listener: WatchEvents[Event]): this;
  once<Event extends keyof WatchEvents>(event: Event, listener: WatchEvents[Event]): this;
  off<Event extends keyof WatchEvents>(event: Event, listener: WatchEvents[Event]): this;
  /** Stops watching, after the run in progress. */
  close(): Promise<void>;
}

const SAVE_CACHE_MS = 1000;
const DEFAULT_POLL_MS = 200;

/** Runs after each change, one run at a time. An event says which file to read first, and all sources are checked afterwards. */
export class ProjectWatcher extends EventEmitter implements Watcher {
  readonly ready: Promise<void>;
  #session!: Session;
  #queue: Promise<unknown>;
  #files: { watcher: Chokidar.FSWatcher; key: string; polls: boolean } | undefined;
  #timer: NodeJS.Timeout | undefined;
  readonly #pending = new PendingChanges();
  #saveTimer: NodeJS.Timeout | undefined;
  #lastProblems: string | undefined;
  #mustPoll = false;
  /** A folder came or went, and chokidar can lose track of one that is replaced. */
  #foldersChanged = false;
  #isClosed = false;
  /** The generated files as the last run left them, to tell our own writes from other people's. */
  #output = new Map<string, string>();

  constructor(options: WatchOptions, onProgress?: Progress) {
    super();
    this.#queue = this.ready = import('./session.js').then(({ Session }) => {
      this.#session = new Session(options);
      return this.#cycle({ onProgress });
    });
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    await this.#queue.catch(() => undefined);
    clearTimeout(this.#saveTimer);
    await this.#session.close();
    await this.#files?.watcher.close();
  }

  async #cycle(start: Trigger): Promise<void> {
    const isFirst = this.#lastProblems === undefined;
    const isOutdated = isFirst
      ? undefined
      : async () => (await this.#pending.settle()) === 'give up';
    const held: WatchResult[] = [];
    for (let trigger: Trigger | undefined = start; trigger;) {
      const result = await this.#run({ ...trigger, isOutdated });
      if (!result) return;
      // A run that more changes have overtaken may have failed on half of them, as on a file that a
      // formatter was rewriting. The next run tells.
      if (!result.ok && result.saved.length === 0 && (await isOutdated?.())) return;
      if (isFirst) held.push(result);
      else this.#announce(result);
      // One more run catches what changed without an event, or while a new watcher was starting.
      const isNewWatcher = await this.#follow(this.#session.watchedPaths());
      trigger = isNewWatcher || this.#session.hasMissed() ? {} : undefined;
    }
    // The first run is announced only now, so that whoever acts on it is already being watched.
    for (const result of held) this.#announce(result);
    clearTimeout(this.#saveTimer);
    this.#saveTimer = setTimeout(() => this.#session.saveCache(), SAVE_CACHE_MS).unref();
  }

  /** Undefined for a run that was given up. The event that outdated it has scheduled the next. */
  async #run(trigger: Trigger): Promise<WatchResult | undefined> {
    const result = await this.#session.run(trigger);
    if (!result) return undefined;
    const cwd = this.#session.settings?.cwd ?? '';
    const paths = [...result.files, ...result.removed].map((file) => resolve(cwd, file));
    this.#output = new Map(paths.map((path) => [path, statsAt(path)]));
    return result;
  }

  #announce(result: WatchResult): void {
    const problems = JSON.stringify([result.problems, result.notes]);
    const isNews =
      problems !== this.#lastProblems || result.written.length + result.removed.length > 0;
    this.#lastProblems = problems;
    if (isNews) this.emit('run', result);
  }

  /** Watches what the last run depended on. Returns whether that took a new watcher. */
  async #follow(watchedPaths: WatchedPaths): Promise<boolean> {
    const { poll = this.#mustPoll } = this.#session.settings ?? {};
    const key = `${poll} ${watchedPaths.key}`;
    if (this.#isClosed || (key === this.#files?.key && !this.#foldersChanged)) return false;
    this.#foldersChanged = false;
    // chokidar shares system watches between its watchers, so the old one has to go first.
    await this.#files?.watcher.close();
    const { watch } = await importModule<typeof Chokidar>('chokidar');
    const watcher = watch(watchedPaths.tops, {
      ignoreInitial: true,
      ignorePermissionErrors: true,
      atomic: false,
      usePolling: poll !== false,
      interval: typeof poll === 'number' ? poll : DEFAULT_POLL_MS,
      ignored: (path, stats) =>
        !watchedPaths.covers(
          resolve(path),
          stats && (stats.isDirectory() || stats.isSymbolicLink()),
        ),
    });
    this.#files = { watcher, key, polls: poll !== false };
    watcher.on('all', (event, path) => {
      if (event === 'unlinkDir' || event === 'addDir') this.#foldersChanged = true;
      this.#onEvent(resolve(path));
    });
    // chokidar drops a change that closely follows another, but it passes on every raw event.
    watcher.on('raw', (event, name, details) => {
      const { watchedPath = '' } = details as { watchedPath?: string };
      const isItself =
        !name || (basename(watchedPath) === name && !statOf(watchedPath)?.isDirectory());
      const path = isItself ? watchedPath : poll === false ? join(watchedPath, name) : name;
      const isFolder = statOf(path)?.isDirectory() ?? false;
      if (!watchedPaths.covers(resolve(path), isFolder)) return;
      // A folder that is replaced at once may bring no other event.
      if (isFolder && event === 'rename') this.#foldersChanged = true;
      this.#onEvent(resolve(path));
    });
    watcher.on('error', (error) => this.#onWatchError(error));
    await new Promise<void>((resolve) => watcher.once('ready', resolve));
    return true;
  }

  #onWatchError(error: unknown): void {
    const isExhausted = /^(?:ENOSPC|EMFILE)$/.test((error as NodeJS.ErrnoException).code ?? '');
    if (isExhausted && this.#mustPoll) return;
    this.#mustPoll ||= isExhausted;
    this.#trouble(
      `Watching failed: ${messageOf(error)}.`,
      isExhausted
        ? 'docroute polls from here on. Raise the limit, or pass --poll.'
        : 'If changes go unseen, pass --poll.',
    );
    // No file has this path, so the run checks every source.
    if (isExhausted) this.#schedule('');
  }

  #trouble(message: string, hint: string): void {
    this.emit('problem', { code: 'watch', severity: 'warning', message, hint } satisfies Problem);
  }

  #onEvent(path: string): void {
    if (this.#output.get(path) !== statsAt(path)) this.#schedule(path);
  }

  #schedule(path: string): void {
    const delay = this.#pending.add(path);
    if (this.#isClosed || delay === undefined) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#queue = this.#queue
        .then(() => {
          if (this.#isClosed || !this.#pending.isDue) return undefined;
          const saved = this.#pending.take();
          // Polling finds the files of one change at different times.
          return this.#cycle({ saved: this.#files?.polls ? undefined : saved });
        })
        .catch((error: unknown) =>
          this.#trouble(`A run failed: ${messageOf(error)}`, 'Watching goes on.'),
        );
    }, delay);
  }
}
