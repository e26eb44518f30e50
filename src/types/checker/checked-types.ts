import { resolve } from 'node:path';
import { remember } from '../../base/collections.js';
import { InputError } from '../../base/errors.js';
import { posixRelative } from '../../base/file-paths.js';
import type { Sources } from '../../model/source.js';
import { requestKey, type TypeAnswer, type TypeRequest } from '../../model/types/request.js';
import { isSourceFile } from '../../text/words.js';
import {
  afterEdits,
  packed,
  unknownProgram,
  unpacked,
  type KnownProgram,
  type StoredProgram,
} from './cached-answers.js';
import { CheckerThread } from './checker-thread.js';
import { keepReplies } from './keep-replies.js';
import {
  editedFiles,
  hashOfDependencies,
  readDependencies,
  type ProgramDependencies,
  type ProgramScope,
} from './program-dependencies.js';
import type { ReadReply } from './messages.js';
import { planOf } from './program-plan.js';

/** The project as one run sees it. */
export interface CheckerHost {
  sources: Pick<Sources, 'resolve'>;
  /** The same object for all the controllers of one program. */
  scopeOf(controller: string): ProgramScope;
}

/** By the path of each program's tsconfig.json. */
export type StoredPrograms = Map<string, StoredProgram>;

/** One run's state for a program: its cached answers, and the requests that are still open. */
interface Visit {
  known: KnownProgram;
  scope: ProgramScope;
  asked: Map<string, TypeRequest>;
  /** The requests of `asked` that have not been sent yet, and the replies to the others. */
  unsent: TypeRequest[];
  replies: Promise<ReadReply>[];
}

/**
 * This many requests go to the checker without waiting for the rest, so that it works while the routes are
 * built. Each batch reads the types that it shares with others again, so most projects send only one.
 */
const BATCH_SIZE = 1000;

/** Caches the checker's answers, and starts the checker only for those that are missing or stale. */
export class CheckedTypes {
  /** The programs differ from what was loaded or last stored. */
  isChanged = false;
  readonly #programs: Map<string, KnownProgram>;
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
    stored: StoredPrograms = new Map(),
  ) {
    this.#programs = new Map(Array.from(stored, ([config, each]) => [config, unpacked(each)]));
  }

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

  /** A source of a controller's program, and the sources that its imports lead to. */
  sourcesBehind(file: string, controller: string): string[] {
    const { imports } = this.#visit(this.#host.scopeOf(controller)).known.dependencies;
    const reached = new Set([resolve(this.root, file)]);
    for (const path of reached) for (const [, to] of imports[path] ?? []) reached.add(to);
    return [...reached].filter(isSourceFile).map((path) => posixRelative(this.root, path));
  }

  /** The answer, if it is known. If not, the checker starts to load the program, and `settle` will ask it. */
  want(request: TypeRequest, controller: string): TypeAnswer | undefined {
    const visit = this.#visit(this.#host.scopeOf(controller));
    const key = requestKey(request);
    const answer = visit.known.answers.get(key)?.answer;
    if (answer || visit.asked.has(key)) return answer;
    if (visit.asked.size === 0) this.#prepare(visit);
    visit.asked.set(key, request);
    if (visit.unsent.push(request) === BATCH_SIZE) this.#send(visit);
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
      for (let tries = 2; requests.length > 0 && !this.#failure;) {
        if (!this.#open.has(visit.scope.config)) this.#prepare(visit);
        if (!this.#thread) break;
        try {
          this.#send(visit);
          keepReplies(
            visit.known,
            requests,
            await Promise.all(visit.replies.splice(0)),
            this.#began,
          );
          this.isChanged = true;
          break;
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          await this.close();
          // What any program had sent to it has to be sent again.
          for (const each of this.#visits.values())
            Object.assign(each, { unsent: [...each.asked.values()], replies: [] });
          if (--tries === 0) this.#failure = error;
        }
      }
      visit.asked.clear();
    }
    return this.#failure;
  }

  store(): StoredPrograms {
    this.isChanged = false;
    return new Map(Array.from(this.#programs, ([config, known]) => [config, packed(known)]));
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
      const programs = this.#programs;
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
      return { known, scope, asked: new Map(), unsent: [], replies: [] };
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
  #prepare({ scope, known: { dependencies } }: Visit): void {
    const thread = this.#start();
    if (!thread) return;
    const { config } = scope;
    const open = this.#open.get(config);
    const changed = open && editedFiles(open, dependencies);
    this.#open.set(config, dependencies);
    if (!changed) thread.tell({ kind: 'open', plan: planOf(scope, dependencies) });
    else if (changed.length > 0) thread.tell({ kind: 'update', config, changed });
  }

  #send({ scope: { config }, unsent, replies }: Visit): void {
    if (unsent.length === 0 || !this.#thread) return;
    const reply = this.#thread.read({ config, requests: unsent.splice(0) });
    // It may fail before `settle` awaits it.
    reply.catch(() => undefined);
    replies.push(reply);
  }
}
