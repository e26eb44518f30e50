import { optimizeLightly } from './optimizer.js';

/*
 * From Node 22 on, Node itself keeps compiled code between runs. Node 20 can do that only for a script,
 * so there a module is loaded from its build as one. Built-in modules are not imported here, since
 * that would load every part of them.
 */

const fs = process.getBuiltinModule('node:fs');
const paths = process.getBuiltinModule('node:path');
const nodeModule = process.getBuiltinModule('node:module');

const HASH_LENGTH = 40;
const KEPT_MS = 7 * 24 * 60 * 60 * 1000;

/** Other runtimes, and Yarn's loader, get the modules that the library is made of too. */
export function prefersScript(): boolean {
  const { pnp, bun, deno } = process.versions;
  return !('enableCompileCache' in nodeModule) && !(pnp ?? bun ?? deno);
}

function hashOf(content: Buffer): string {
  return process.getBuiltinModule('node:crypto').hash('sha1', content);
}

/** What is in it gets run, so it has to be a folder that only this user can write to. */
function ownFolder(): string {
  const user = process.getuid?.();
  const folder = paths.join(
    process.getBuiltinModule('node:os').tmpdir(),
    `docroute-code-${user ?? 0}`,
  );
  if (!fs.existsSync(folder)) fs.mkdirSync(folder, { mode: 0o700 });
  const stats = fs.lstatSync(folder);
  if (!stats.isDirectory() || (user !== undefined && (stats.uid !== user || stats.mode & 0o077)))
    throw new Error('The folder is not private.');
  return folder;
}

/** Compiled code only saves time, so nothing that goes wrong with it counts. */
function quietly<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** The code of builds that are gone would pile up. One that is still in use is merely compiled again. */
function removeOld(folder: string): void {
  for (const path of fs.readdirSync(folder).map((name) => paths.join(folder, name)))
    if (Date.now() - fs.statSync(path).mtimeMs > KEPT_MS) fs.rmSync(path);
}

/** `keep` stores the code that has been compiled so far, unless the script was loaded from such a store. */
export function loadScript(url: URL, mayCache: boolean): { exports: unknown; keep(): void } {
  const source = fs.readFileSync(url);
  const isWanted = mayCache && process.env.NODE_DISABLE_COMPILE_CACHE === undefined;
  const folder = isWanted ? quietly(ownFolder) : undefined;
  const v8 = process.getBuiltinModule('node:v8');
  // V8 checks little more than the length of the source, and would run damaged code as it is.
  const path = folder && paths.join(folder, `${hashOf(source)}-${v8.cachedDataVersionTag()}`);
  const cachedData = quietly(() => {
    const stored = fs.readFileSync(path!);
    const code = stored.subarray(HASH_LENGTH);
    return stored.toString('latin1', 0, HASH_LENGTH) === hashOf(code) ? code : undefined;
  });
  const script = new (process.getBuiltinModule('node:vm').Script)(
    `(function (module, require, moduleUrl, importFromHost) {'use strict';${source.toString()}\n})`,
    { filename: url.href, cachedData },
  );
  const module = { exports: {} };
  const run = script.runInThisContext() as (...parameters: unknown[]) => void;
  run(module, nodeModule.createRequire(url), url.href, (specifier: string) => import(specifier));
  const keep = (): void => {
    if (path === undefined || (cachedData && !script.cachedDataRejected)) return;
    // Code is taken only under the flags that it was stored under, and a run changes some.
    optimizeLightly(false);
    const code = script.createCachedData();
    const temporary = `${path}.${process.pid}`;
    quietly(() => {
      fs.writeFileSync(temporary, Buffer.concat([Buffer.from(hashOf(code)), code]));
      fs.renameSync(temporary, path);
      removeOld(folder!);
    });
  };
  return { exports: module.exports, keep };
}
