import childProcess, { type ChildProcess, type SpawnOptions } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isBun, isDeno } from '../../base/runtime.js';

const { spawn } = childProcess;

/**
 * The checker's client uses the file descriptors of its child's stdio, which Bun and Deno do not
 * expose.
 */
const HIDES_DESCRIPTORS = process.platform !== 'win32' && (isBun || isDeno);

/**
 * Spawns a process whose stdio is two named pipes. Also returns a stand-in for it, with the few
 * members that the checker's client uses.
 */
function spawnOnNamedPipes(command: string, args: string[]): [ChildProcess, object] {
  const folder = mkdtempSync(join(tmpdir(), 'docroute-'));
  try {
    const [input, output] = [join(folder, 'in'), join(folder, 'out')];
    childProcess.execFileSync('mkfifo', [input, output]);
    // Opening a pipe waits for its other end, so both sides open them in the same order.
    const script = 'exec <"$1" >"$2"; shift 2; exec "$@"';
    const child = spawn('/bin/sh', ['-c', script, 'sh', input, output, command, ...args], {
      stdio: ['ignore', 'ignore', 'inherit'],
    });
    const descriptors = [openSync(input, 'w'), openSync(output, 'r')];
    child.once('exit', () => descriptors.forEach((fd) => closeSync(fd)));
    const nothing = (): void => undefined;
    const [stdin, stdout] = descriptors.map((fd) => ({
      _handle: { fd },
      pause: nothing,
      unref: nothing,
    }));
    return [child, { stdin, stdout, kill: () => child.kill(), unref: () => child.unref() }];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/**
 * Runs `connect`, in which the checker's client spawns its process, and passes that process to
 * `onStart`. The client neither exposes it nor waits for it to exit.
 */
export function withCheckerProcess<T>(connect: () => T, onStart: (child: ChildProcess) => void): T {
  childProcess.spawn = ((command: string, args: string[], options: SpawnOptions) => {
    const [child, standIn = child] = HIDES_DESCRIPTORS
      ? spawnOnNamedPipes(command, args)
      : [spawn(command, args, options)];
    onStart(child.on('error', () => undefined));
    return standIn;
  }) as typeof spawn;
  try {
    return connect();
  } finally {
    childProcess.spawn = spawn;
  }
}
