import { accessSync, constants } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { bufferTexts } from '../../base/buffers.js';
import { InputError, messageOf } from '../../base/errors.js';
import { withoutLoaders } from '../../base/plug-n-play.js';
import type { Order, ReadReply, WorkerData } from './messages.js';

function binaryPath(): string {
  const platform = `${process.platform}-${process.arch}`;
  const name = `@typescript/typescript-${platform}`;
  try {
    const folder = dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
    const path = join(folder, 'lib', process.platform === 'win32' ? 'tsc.exe' : 'tsc');
    accessSync(path, constants.X_OK);
    return path;
  } catch (error) {
    const isThere = (error as NodeJS.ErrnoException).code === 'EACCES';
    throw new InputError(
      'checker',
      `This type needs the type checker, but its package ${name} ${isThere ? 'may not be run' : 'is not installed'}.`,
      `Install docroute again with its optional dependencies. If there is no such package for ${platform}, generate the routes on another machine.`,
    );
  }
}

/** The native checker, and the thread that drives it. Once it has failed it is of no more use. */
export class CheckerThread {
  readonly #worker: Worker;
  readonly #ended: Promise<unknown>;
  readonly #waiting: { resolve: (reading: ReadReply) => void; reject: (error: Error) => void }[] =
    [];
  #failure: InputError | undefined;

  /** Throws an InputError where the checker is missing. */
  constructor(root: string) {
    const workerData: WorkerData = { binary: binaryPath(), root, hasBuffers: !!bufferTexts() };
    const { Worker } = process.getBuiltinModule('node:worker_threads');
    const options = { workerData, ...withoutLoaders() };
    const worker = new Worker(new URL('./checker-worker.js', import.meta.url), options);
    worker.on('message', (reply: ReadReply | string) => {
      if (typeof reply === 'string') this.#fail(reply);
      else this.#waiting.shift()?.resolve(reply);
    });
    worker.on('error', (error) => this.#fail(messageOf(error)));
    this.#ended = new Promise((resolve) => worker.once('exit', resolve)).then(() =>
      this.#fail('it ended'),
    );
    worker.unref();
    this.#worker = worker;
  }

  #fail(reason: string): void {
    this.#failure ??= new InputError(
      'checker',
      `The type checker stopped before it had read this type: ${reason.split('\n')[0]}.`,
      'It may have run out of memory, or been killed. Run docroute again.',
    );
    for (const { reject } of this.#waiting.splice(0)) reject(this.#failure);
  }

  tell(order: Extract<Order, { kind: 'open' | 'update' }>): void {
    const texts = bufferTexts();
    if (texts) this.#worker.postMessage({ kind: 'buffers', texts } satisfies Order);
    this.#worker.postMessage(order);
  }

  /** Rejects with an InputError where the checker has died. */
  async read(order: Omit<Extract<Order, { kind: 'read' }>, 'kind'>): Promise<ReadReply> {
    if (this.#failure) throw this.#failure;
    this.#worker.ref();
    try {
      return await new Promise<ReadReply>((resolve, reject) => {
        this.#waiting.push({ resolve, reject });
        this.#worker.postMessage({ kind: 'read', ...order } satisfies Order);
      });
    } finally {
      if (this.#waiting.length === 0) this.#worker.unref();
    }
  }

  /** Resolves once the checker's process is gone. */
  async close(): Promise<void> {
    this.#worker.ref();
    this.#worker.postMessage({ kind: 'close' } satisfies Order);
    await this.#ended;
  }
}
