import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import type * as GetTsconfig from 'get-tsconfig';
import { isRecord, remember } from '../base/collections.js';
import { InputError, messageOf } from '../base/errors.js';
import { foldersFrom, isInside } from '../base/file-paths.js';
import { formatPlace } from '../model/problem.js';
import { ConfigError, parseJson, readCommentedJson, readText } from './load.js';

export interface Manifest {
  name?: string;
  version?: string;
  description?: string;
  type?: string;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
}

interface Tsconfig {
  options: NonNullable<GetTsconfig.TsConfigJsonResolved['compilerOptions']>;
  aliases: GetTsconfig.PathsMatcher | null;
}

/** What package.json and tsconfig.json say. Each is read when first needed. */
export class Project {
  /** The files that were read, or that would have been if they existed. */
  readonly files = new Set<string>();
  readonly #manifests = new Map<string, Manifest | null>();
  readonly #tsconfigs = new Map<string, Tsconfig | null>();

  constructor(readonly root: string) {}

  #nearest(start: string, ...names: string[]): string | undefined {
    for (const folder of foldersFrom(start)) {
      for (const path of names.map((name) => join(folder, name))) {
        const exists = existsSync(path);
        if (exists || isInside(this.root, folder)) this.files.add(path);
        if (exists) return path;
      }
    }
    return undefined;
  }

  #broken(path: string, error: unknown): InputError {
    const hint = error instanceof InputError ? error.hint : 'Fix it, and install what it extends.';
    const position = error instanceof ConfigError ? error.position : undefined;
    const place = formatPlace({ file: relative(this.root, path), ...position });
    return new InputError('config', `${place} cannot be read. ${messageOf(error)}`, hint);
  }

  #manifestAt(path: string): Manifest | undefined {
    return (
      remember(this.#manifests, path, () => {
        if (!existsSync(path)) return null;
        this.files.add(path);
        try {
          const manifest = parseJson(readText(path));
          return isRecord(manifest) ? manifest : {};
        } catch (error) {
          throw this.#broken(path, error);
        }
      }) ?? undefined
    );
  }

  /** The package.json that governs a folder. */
  manifest(folder = this.root): Manifest {
    const path = this.#nearest(folder, 'package.json');
    return (path && this.#manifestAt(path)) || {};
  }

  /** Every package.json from the root upwards, which takes in that of a workspace. */
  *manifests(): Generator<Manifest> {
    for (const folder of foldersFrom(this.root)) {
      const manifest = this.#manifestAt(join(folder, 'package.json'));
      if (manifest) yield manifest;
    }
  }

  /** The version range under which a package is listed. */
  rangeOf(name: string): string | undefined {
    for (const manifest of this.manifests()) {
      const all = {
        ...manifest.optionalDependencies,
        ...manifest.peerDependencies,
        ...manifest.devDependencies,
        ...manifest.dependencies,
      };
      if (Object.hasOwn(all, name)) return all[name];
    }
    return undefined;
  }

  installedVersion(name: string): string | undefined {
    for (const folder of foldersFrom(this.root)) {
      const path = join(folder, 'node_modules', name, 'package.json');
      if (existsSync(path)) return (parseJson(readText(path)) as Manifest).version;
    }
    return undefined;
  }

  tsconfig(folder: string): Tsconfig | undefined {
    const path = this.#nearest(folder, 'tsconfig.json', 'jsconfig.json');
    if (path === undefined) return undefined;
    return remember(this.#tsconfigs, path, () => this.#readTsconfig(path)) ?? undefined;
  }

  #readTsconfig(path: string): Tsconfig {
    const { parseTsconfig, createPathsMatcher } = createRequire(import.meta.url)(
      'get-tsconfig',
    ) as typeof GetTsconfig;
    // get-tsconfig asks its cache before it reads a file, which lets us decode UTF-16 as tsc does.
    const cache = new Map<string, string>();
    const stored = cache.get.bind(cache);
    // It hides the reason why a file could not be read, so that is kept here.
    let fault: InputError | undefined;
    cache.get = (key) => {
      const file = /^readFileSync:(.*):utf8$/s.exec(key)?.[1];
      if (file === undefined) return stored(key);
      if (!file.includes('node_modules')) this.files.add(join(file));
      try {
        return readCommentedJson(file);
      } catch (error) {
        throw (fault = this.#broken(file, error));
      }
    };
    try {
      const config = parseTsconfig(path, cache);
      return {
        options: config.compilerOptions ?? {},
        aliases: createPathsMatcher({ path, config }),
      };
    } catch (error) {
      throw fault ?? this.#broken(path, error);
    }
  }
}
