import type { Script } from 'node:vm';
import { isBun, isDeno } from './runtime.js';

/*
 * From Node 22 on, Node itself keeps compiled code between runs. For Node 20 this file does the same for the
 * few large scripts that every run loads. It imports no built-in module, since that would load all of one.
 */

const fs = process.getBuiltinModule('node:fs');
const paths = process.getBuiltinModule('node:path');
const modules = process.getBuiltinModule('node:module');
const v8 = process.getBuiltinModule('node:v8');

/** The CLI's bundle and jiti. None of them uses `import()`, which Node 20 does not allow in a cached script. */
const LARGE_SCRIPT = /[\\/]dist[\\/]docroute-cli\.cjs$|[\\/]jiti[\\/]dist[\\/](?:jiti|babel)\.cjs$/;
const HASH_LENGTH = 40;
const KEPT_MS = 7 * 24 * 60 * 60 * 1000;

function hashOf(content: Buffer | string): string {
  return process.getBuiltinModule('node:crypto').hash('sha1', content);
}

/** Compiled code only saves time, so nothing that goes wrong with it counts. */
function quietly<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** What is in it gets run, so it has to be a folder that only this user can write to. */
function ownFolder(): string {
  const user = process.getuid?.();
  const temporary = process.getBuiltinModule('node:os').tmpdir();
  const folder = paths.join(temporary, `docroute-code-${user ?? 0}`);
  if (!fs.existsSync(folder)) fs.mkdirSync(folder, { mode: 0o700 });
  const stats = fs.lstatSync(folder);
  if (!stats.isDirectory() || (user !== undefined && (stats.uid !== user || stats.mode & 0o077)))
    throw new Error('The folder is not private.');
  return folder;
}

/** V8 would run damaged code as it is, so a file starts with the hash of the rest. */
function read(path: string): Buffer | undefined {
  const stored = fs.readFileSync(path);
  const code = stored.subarray(HASH_LENGTH);
  return stored.toString('latin1', 0, HASH_LENGTH) === hashOf(code) ? code : undefined;
}

function write(path: string, script: Script): void {
  const [code, temporary] = [script.createCachedData(), `${path}.${process.pid}`];
  fs.writeFileSync(temporary, Buffer.concat([Buffer.from(hashOf(code)), code]));
  fs.renameSync(temporary, path);
  // The code of builds that are gone would pile up. One that is still in use is merely compiled again.
  const folder = paths.dirname(path);
  for (const other of fs.readdirSync(folder).map((name) => paths.join(folder, name)))
    if (Date.now() - fs.statSync(other).mtimeMs > KEPT_MS) fs.rmSync(other);
}

/**
 * Keeps compiled code for later processes. V8 compiles only the functions that run, so each `purpose`, such
 * as a command, has its own copy, which the first process to succeed leaves.
 */
export function enableCompileCache(purpose: string): void {
  if ('enableCompileCache' in modules) return void (modules.enableCompileCache as () => void)();
  if (isBun || isDeno || process.env.NODE_DISABLE_COMPILE_CACHE !== undefined) return;
  const folder = quietly(ownFolder);
  if (folder === undefined) return;
  const loaders = modules.createRequire(import.meta.url).extensions;
  const load = loaders['.js'];
  loaders['.js'] = (module, file): unknown => {
    if (!LARGE_SCRIPT.test(file)) return load(module, file);
    const bytes = fs.readFileSync(file);
    const source = bytes.toString(
      process.getBuiltinModule('node:buffer').isAscii(bytes) ? 'latin1' : 'utf8',
    );
    // V8 takes code only under the flags that it was stored under, and checks only the source's length.
    const flags = v8.cachedDataVersionTag();
    const { ctimeMs, ino } = fs.statSync(file);
    const path = paths.join(folder, hashOf([file, ctimeMs, ino, flags, purpose].join()));
    const cachedData = quietly(() => read(path));
    const { Script } = process.getBuiltinModule('node:vm');
    const script = new Script(modules.wrap(source), { filename: file, cachedData });
    if (!cachedData || script.cachedDataRejected) {
      process.once('exit', (status) => {
        if (status === 0 && v8.cachedDataVersionTag() === flags) quietly(() => write(path, script));
      });
    }
    const run = script.runInThisContext() as (...parameters: unknown[]) => unknown;
    const require = modules.createRequire(file);
    const exports: unknown = module.exports;
    return run.call(exports, exports, require, module, file, paths.dirname(file));
  };
}
