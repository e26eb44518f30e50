import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isInside } from '../../base/file-paths.js';

/** What a process has read of the disk and the environment. Paths are absolute. */
export interface OutsideReads {
  files: string[];
  /** The paths of which it only asked whether they exist. */
  probes: string[];
  folders: string[];
  /** The empty name stands for the list of all names. */
  variables: string[];
}

const READERS = {
  files: ['readFile', 'readFileSync', 'open', 'openSync'],
  probes: ['stat', 'statSync', 'lstat', 'lstatSync', 'access', 'accessSync', 'existsSync'],
  folders: ['readdir', 'readdirSync', 'opendir', 'opendirSync'],
};

type Functions = Record<string, ((...args: unknown[]) => unknown) | undefined>;

function nothingSeen(): Record<keyof OutsideReads, Set<string>> {
  return { files: new Set(), probes: new Set(), folders: new Set(), variables: new Set() };
}

export interface Recording {
  reads(): OutsideReads;
  /** Runs `work` without recording what it reads. */
  apart<T>(work: () => T): T;
}

/** Records this process's reads from now on, except those in the `ignored` folder. */
export function recordReads(ignored: string | undefined): Recording {
  let seen = nothingSeen();
  for (const kind of ['files', 'probes', 'folders'] as const) {
    for (const holder of [fs, fs.promises] as unknown as Functions[]) {
      for (const name of READERS[kind].filter((each) => holder[each])) {
        holder[name] = new Proxy(holder[name]!, {
          apply(read, self, args: unknown[]) {
            const [path] = args;
            if (typeof path === 'string') seen[kind].add(resolve(path));
            else if (path instanceof URL && path.protocol === 'file:')
              seen[kind].add(fileURLToPath(path));
            return read.apply(self, args);
          },
        });
      }
    }
  }
  syncBuiltinESMExports();

  const noted = (name: string | symbol): string | symbol => {
    if (typeof name === 'string') seen.variables.add(name);
    return name;
  };
  process.env = new Proxy(process.env, {
    get: (env, name) => Reflect.get(env, noted(name)) as unknown,
    has: (env, name) => Reflect.has(env, noted(name)),
    set: (env, name, value) => Reflect.set(env, name, value),
    ownKeys(env) {
      noted('');
      return Reflect.ownKeys(env);
    },
  });

  const outside = (paths: Set<string>): string[] =>
    [...paths].filter((path) => ignored === undefined || !isInside(ignored, path));
  return {
    apart(work) {
      const before = seen;
      seen = nothingSeen();
      try {
        return work();
      } finally {
        seen = before;
      }
    },
    reads: () => ({
      files: outside(seen.files),
      probes: outside(seen.probes).filter((path) => !seen.files.has(path)),
      folders: outside(seen.folders),
      variables: [...seen.variables],
    }),
  };
}
