import { AsyncLocalStorage } from 'node:async_hooks';
import { Writable } from 'node:stream';

/* A config and its custom tags run in the server's process, and must neither end it nor disturb it. */

const inProject = new AsyncLocalStorage<true>();

/** Runs work in which a project's own code may run. There, and in all that it starts, `process.exit` throws. */
export function runningProjectCode<T>(work: () => T): T {
  return inProject.run(true, work);
}

/** Call it once. Returns the only way that is left to write to stdout, since anything else now goes to stderr. */
export function shieldProcess(): Writable {
  const { stdout, stderr } = process;
  const [write, exit] = [stdout.write.bind(stdout), process.exit.bind(process)];
  stdout.write = stderr.write.bind(stderr);
  process.exit = (status) => {
    if (inProject.getStore()) throw new Error('It calls process.exit().');
    return exit(status);
  };
  // Node raises this for a rejection that nothing handles, too.
  process.on('uncaughtException', (error) => console.error(error));
  return new Writable({ write: (chunk: Buffer, _encoding, done) => void write(chunk, done) });
}
