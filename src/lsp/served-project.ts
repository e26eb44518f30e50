import { basename } from 'node:path';
import { InputError, messageOf } from '../base/errors.js';
import { findHome, type Home } from '../config/settings.js';
import { Problems, type Note, type Problem } from '../model/problem.js';
import type { Route } from '../model/route.js';
import { renderScan } from '../run/generating.js';
import { LiveScanner } from '../run/live-scanner.js';
import type { Snapshot } from '../run/scanning.js';
import type { Documents } from './documents.js';
import { runningProjectCode } from './project-code.js';

/** Long enough for the completion request that follows a keystroke to be answered first. */
const PAUSE_MS = 5;

/** What a project needs of the server. */
export interface ProjectHost {
  documents: Documents;
  /** Whether the project's own code may run: its config, its tags and its templates. */
  isTrusted: boolean;
  onChecked(project: ServedProject): void;
}

/** One project, checked again after each change. It writes nothing, not even the cache. */
export class ServedProject {
  home: Home;
  /** The sources of the latest check. It and `routes` are absent while the config is not loaded. */
  snapshot: Snapshot | undefined;
  routes: readonly Route[] = [];
  problems: (Problem | Note)[] = [];
  readonly #scanner: LiveScanner;
  #isStale = true;
  #timer: NodeJS.Timeout | undefined;
  #running: Promise<void> | undefined;

  constructor(
    home: Home,
    private readonly host: ProjectHost,
  ) {
    this.home = home;
    this.#scanner = new LiveScanner({ cwd: home.root, cache: false });
  }

  /** Says that something may have changed. A check follows shortly. */
  touch(): void {
    this.#isStale = true;
    this.#timer ??= setTimeout(() => void this.settled(), PAUSE_MS);
  }

  /** Resolves once every change so far has been checked. */
  async settled(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    while (this.#running || this.#isStale)
      await (this.#running ??= this.#run().finally(() => (this.#running = undefined)));
  }

  async close(): Promise<void> {
    clearTimeout(this.#timer);
    this.#isStale = false;
    await this.#scanner.close();
  }

  async #run(): Promise<void> {
    this.#isStale = false;
    const problems = new Problems();
    try {
      await runningProjectCode(() => this.#check(problems));
    } catch (error) {
      const hint = error instanceof InputError ? error.hint : 'The next edit tries again.';
      problems.error('internal', undefined, `The check failed: ${messageOf(error)}`, hint);
    }
    this.problems = [...problems.list(), ...problems.notes()];
    // Problems that an edit has overtaken would only flicker.
    if (!this.#isStale) this.host.onChecked(this);
  }

  async #check(problems: Problems): Promise<void> {
    const { documents, isTrusted } = this.host;
    const home = (this.home = findHome({ cwd: this.home.root }));
    const { configFile } = home;
    const mayLoad = isTrusted || configFile === undefined || configFile.endsWith('.json');
    if (!mayLoad) {
      problems.warn(
        'untrusted',
        { file: basename(configFile) },
        `${basename(configFile)} is code, and this workspace is not trusted, so docroute does not run it and checks no tags.`,
        'Trust the workspace, or use a docroute.config.json.',
      );
    }
    const scanner = mayLoad && (await this.#scanner.load(home, problems)).scanner;
    if (!scanner) {
      [this.snapshot, this.routes] = [undefined, []];
      return;
    }
    documents.commit();
    this.snapshot = scanner.snapshot();
    const scan = await scanner.scan(problems, undefined, this.snapshot);
    this.routes = scan.table.routes;
    // Rendering finds what the target cannot serve. A project's own templates are code.
    if (!this.#isStale && (isTrusted || scan.settings.templates === undefined))
      renderScan(scan, problems);
  }
}
