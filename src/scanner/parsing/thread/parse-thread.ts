import type { MessagePort } from 'node:worker_threads';
import { withoutLoaders } from '../../../base/plug-n-play.js';
import type { SourceText } from '../parse.js';

/** Who has taken on a file. */
export const [NOBODY, THREAD, CALLER] = [0, 1, 2];

export interface ThreadData {
  port: MessagePort;
  /** One number for each file. The last counts the messages that the thread has sent. */
  owners: Int32Array;
}

/** Files with their numbers, or nothing once there are no more. */
export type Batch = [index: number, source: SourceText][] | undefined;

/** A module as JSON, and the hash of that. */
export interface Parsed {
  json: string;
  moduleHash: string;
}

export interface Reply {
  index: number;
  /** Absent where the thread leaves the file to its caller after all. */
  parsed: Parsed | undefined;
}

const BATCH_SIZE = 32;
/** No file that comes here takes a hundredth of this, so after it the thread counts as dead. */
const PATIENCE_MS = 2000;

/**
 * Parses files on another core while the caller builds the routes of earlier ones. A file goes to
 * whoever comes to it first, so a thread that is slow to start, or never does, holds nothing up.
 */
export class ParseThread {
  readonly #threads = process.getBuiltinModule('node:worker_threads');
  readonly #indexes = new Map<string, number>();
  readonly #parsed = new Map<number, Parsed | undefined>();
  readonly #owners: Int32Array;
  readonly #port: MessagePort;
  #batch: NonNullable<Batch> = [];
  #isDead = false;

  /** Undefined where there is no other core, or no thread may be started. */
  static start(most: number): ParseThread | undefined {
    try {
      const cores = process.getBuiltinModule('node:os').availableParallelism();
      return cores > 1 ? new ParseThread(most) : undefined;
    } catch {
      return undefined;
    }
  }

  private constructor(most: number) {
    const { port1, port2: port } = new this.#threads.MessageChannel();
    this.#port = port1;
    this.#owners = new Int32Array(new SharedArrayBuffer(4 * (most + 1)));
    new this.#threads.Worker(new URL('./parse-thread-worker.js', import.meta.url), {
      workerData: { port, owners: this.#owners } satisfies ThreadData,
      transferList: [port],
      ...withoutLoaders(),
    })
      .on('error', () => (this.#isDead = true))
      .unref();
  }

  /** Add files in the order in which they will be needed, and then call `end`. */
  add(source: SourceText): void {
    this.#batch.push([this.#indexes.size, source]);
    this.#indexes.set(source.file, this.#indexes.size);
    if (this.#batch.length === BATCH_SIZE) this.#port.postMessage(this.#batch.splice(0));
  }

  end(): void {
    this.#port.postMessage(this.#batch.splice(0));
    this.#port.postMessage(undefined);
  }

  /** Undefined where the caller has to parse the file. */
  take(file: string): Parsed | undefined {
    const owners = this.#owners;
    const index = this.#indexes.get(file);
    if (index === undefined) return undefined;
    if (Atomics.compareExchange(owners, index, NOBODY, CALLER) !== THREAD) return undefined;
    while (!this.#parsed.has(index) && !this.#isDead) {
      const sent = Atomics.load(owners, owners.length - 1);
      if (!this.#receive())
        this.#isDead = Atomics.wait(owners, owners.length - 1, sent, PATIENCE_MS) === 'timed-out';
    }
    const parsed = this.#parsed.get(index);
    this.#parsed.set(index, undefined);
    return parsed;
  }

  #receive(): boolean {
    const reply = this.#threads.receiveMessageOnPort(this.#port)?.message as Reply | undefined;
    if (!reply) return false;
    this.#parsed.set(reply.index, reply.parsed);
    return true;
  }
}
