import { dirname, resolve } from 'node:path';
import { groupBy, remember } from '../../base/collections.js';
import { InputError } from '../../base/errors.js';
import { posixRelative } from '../../base/file-paths.js';
import { statOf } from '../../base/file-stats.js';
import type { Sources } from '../../model/source.js';
import type { TypeNode } from '../../model/types/graph.js';
import { requestKey, type TypeAnswer, type TypeRequest } from '../../model/types/request.js';
import { childrenOf } from '../../model/types/walk.js';
import { listingAt, statsAt } from '../../scanner/cache/stamp.js';
import { afterEdits, unknownProgram, type KnownProgram } from './cached-answers.js';
import { CheckerThread } from './checker-thread.js';
import {
  editedFiles,
  hashOfDependencies,
  readDependencies,
  type ProgramDependencies,
  type ProgramScope,
} from './program-dependencies.js';
import type { ReadReply } from './messages.js';
import { foldersToFindIn } from './missing-modules.js';
import { standInFor } from './stand-ins.js';

/** The project as one run sees it. */
export interface CheckerHost {
  sources: Pick<Sources, 'resolve'>;
  /** The same object for all the controllers of one program. */
  scopeOf(controller: string): ProgramScope;
}

/** By the path of each program's tsconfig.json. */
export type StoredPrograms = Map<string, KnownProgram>;

/** One run's state for a program: its cached answers, and the requests that are still open. */
interface Visit {
  known: KnownProgram;
  scope: ProgramScope;
  asked: Map<string, TypeRequest>;
}

function hasUnresolved(node: TypeNode): boolean {
  return (
    (node.kind === 'opaque' && node.reason === 'unresolved') ||
    childrenOf(node).some(([, child]) => hasUnresolved(child))
  );
}

/** Caches the checker's answers, and starts the checker only for those that are missing or stale. */
export class CheckedTypes {
  /** The programs differ from what was loaded or last stored. */
  isChanged = false;
  #thread: CheckerThread | undefined;
  #closing: Promise<void> | undefined;
  /** The state of each program that the checker has open. */
  readonly #open = new Map<string, ProgramDependencies>();
  #visits = new Map<string, Visit>();
  #host!: CheckerHost;
  #failure: InputError | undefined;
  #began = 0;

  constructor(
    private readonly root: string,
    private readonly programs: StoredPrograms = new Map(),
  ) {}

  /** Starts a run. */
  begin(host: CheckerHost): void {
    this.#host = host;
    this.#began = Date.now();
    this.#visits = new Map();
    this.#failure = undefined;
  }

  /** The dependencies of the programs that this run has used. */
  get visited(): ProgramDependencies[] {
    return Array.from(this.#visits.values(), ({ known }) => known.dependencies);
  }

  /** The programs that this run has used, each as one of its controllers and its `hashOf`. */
  get hashes(): [controller: string, hash: string][] {
    return Array.from(this.#visits.values(), ({ scope, known }) => [
      posixRelative(this.root, scope.controllers[0]!),
      hashOfDependencies(known.dependencies),
    ]);
  }

  /** The hash of all that the answers about a controller's program depend on. */
  hashOf(controller: string): string {
    return hashOfDependencies(this.#visit(this.#host.scopeOf(controller)).known.dependencies);
  }

  /** The answer, if it is known. If not, the checker starts to load the program, and `settle` will ask it. */
  want(request: TypeRequest, controller: string): TypeAnswer | undefined {
    const visit = this.#visit(this.#host.scopeOf(controller));
    const key = requestKey(request);
    const answer = visit.known.answers.get(key)?.answer;
    if (answer) return answer;
    if (visit.asked.size === 0) this.#prepare(visit);
    visit.asked.set(key, request);
    return undefined;
  }

  /**
   * Asks the checker for every type that `want` could not answer. Returns the error if the checker
   * fails.
   */
  async settle(): Promise<InputError | undefined> {
    for (const visit of this.#visits.values()) {
      const requests = [...visit.asked.values()];
      // A checker that has died since the last run, as one in a watch may, gets a second chance.
      for (let tries = 2; requests.length > 0 && !this.#failure; this.#prepare(visit)) {
        try {
          this.#keep(
            visit,
            requests,
            await this.#thread!.read({ config: visit.scope.config, requests }),
          );
          break;
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          await this.close();
          if (--tries === 0) this.#failure = error;
        }
      }
      visit.asked.clear();
    }
    return this.#failure;
  }

  store(): StoredPrograms {
    this.isChanged = false;
    return this.programs;
  }

  async close(): Promise<void> {
    const thread = this.#thread;
    this.#thread = undefined;
    this.#open.clear();
    await (this.#closing = thread?.close() ?? this.#closing);
  }

  /** Checks a program's files for changes, once in a run, and drops the answers that are stale. */
  #visit(scope: ProgramScope): Visit {
    return remember(this.#visits, scope.config, () => {
      const { programs } = this;
      const before = programs.get(scope.config);
      // With nothing cached, the checker will be needed, so it starts up while the files are read.
      if (!before) this.#start();
      const dependencies = readDependencies(
        scope,
        this.root,
        this.#host.sources,
        before?.dependencies,
      );
      const known = before
        ? afterEdits(before, dependencies, this.root)
        : unknownProgram(dependencies);
      this.isChanged ||= known !== before;
      programs.set(scope.config, known);
      return { known, scope, asked: new Map() };
    });
  }

  #start(): CheckerThread | undefined {
    try {
      if (!this.#failure) this.#thread ??= new CheckerThread(this.root);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#failure = error;
    }
    return this.#thread;
  }

  /** Brings the checker's own view of a program up to date. */
  #prepare({ scope: { config, controllers }, known: { dependencies } }: Visit): void {
    const thread = this.#start();
    if (!thread) return;
    const open = this.#open.get(config);
    const changed = open && editedFiles(open, dependencies);
    this.#open.set(config, dependencies);
    if (changed)
      return changed.length > 0 ? thread.tell({ kind: 'update', config, changed }) : undefined;
    const { files, imports } = dependencies;
    const resolutions = new Map<string, [string, string, string]>();
    for (const [from, list] of Object.entries(imports)) {
      const found = new Map(list);
      for (const specifier of files[from]?.specifiers ?? []) {
        const file = standInFor(specifier, found.get(specifier)) ?? found.get(specifier);
        if (file)
          resolutions.set(`${dirname(from)}\0${specifier}`, [dirname(from), specifier, file]);
      }
    }
    const ambient = Object.keys(files)
      .filter((path) => files[path]!.ambient)
      .sort();
    thread.tell({
      kind: 'open',
      plan: { config, controllers, ambient, resolutions: [...resolutions.values()] },
    });
  }

  #keep({ known }: Visit, requests: TypeRequest[], reading: ReadReply): void {
    const { dependencies } = known;
    const others = reading.files
      .map((path) => resolve(path))
      .filter((path) => !dependencies.imports[path])
      .sort();
    // A file that changed during this run may have been read before the change, so its stats are
    // not trusted.
    const isOld = (path: string): boolean => (statOf(path)?.ctimeMs ?? 0) < this.#began;
    const statsOf = (path: string): string =>
      dependencies.others[path] ?? (isOld(path) ? statsAt(path) : 'changing');
    dependencies.others = Object.fromEntries(others.map((path) => [path, statsOf(path)]));
    const homeOf = (path: string): string =>
      /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(path)?.[0] ?? '';
    const homes = new Set([
      '',
      ...[...dependencies.used, ...reading.used].map((path) => homeOf(resolve(path))),
    ]);
    dependencies.used = [...groupBy(others, homeOf)].flatMap(([home, paths]) =>
      homes.has(home) ? paths : [],
    );

    const named = new Set(reading.answers.flatMap((answer) => answer.named));
    if ([...reading.answers, ...named].some(({ type }) => hasUnresolved(type))) {
      for (const folder of foldersToFindIn(dependencies))
        dependencies.listings[folder] ??= isOld(folder) ? listingAt(folder) : 'changing';
    }
    requests.forEach((request, index) =>
      known.answers.set(requestKey(request), { request, answer: reading.answers[index]! }),
    );
    for (const [path, lines] of reading.commented) {
      const all = remember(known.commented, resolve(path), () => new Set());
      for (const line of lines) all.add(line);
    }
    this.isChanged = true;
  }
}
