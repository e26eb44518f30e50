import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, resolve } from 'node:path';
import type * as GetTsconfig from 'get-tsconfig';
import { isRecord, remember } from '../base/collections.js';
import { InputError, messageOf } from '../base/errors.js';
import { foldersFrom, isInside } from '../base/file-paths.js';
import { installedManifest } from '../base/plug-n-play.js';
import { formatPlace } from '../model/problem.js';
import {
  rangeIn,
  type Compilation,
  type Manifest,
  type ProjectFiles,
} from '../model/project-files.js';
import { DENO_NAMES, denoCompilation, denoManifest, isDenoConfig } from './deno.js';
import { ConfigError, parseJson, readCommentedJson, readText } from './json.js';
import { MANIFEST_NAMES } from './load.js';

interface Tsconfig extends Compilation {
  options: NonNullable<GetTsconfig.TsConfigJsonResolved['compilerOptions']>;
}

class MissingBase extends InputError {}

/** What package.json and tsconfig.json say. Each is read when first needed. */
export class Project implements ProjectFiles {
  /** The files that were read, or that would have been if they existed. */
  readonly files = new Set<string>();
  readonly #manifests = new Map<string, Manifest | null>();
  readonly #folderManifests = new Map<string, Manifest | null>();
  readonly #existing = new Map<string, boolean>();
  readonly #tsconfigs = new Map<string, Tsconfig>();
  readonly #lenient = new Map<string, Tsconfig | null>();
  readonly #nearestTsconfigs = new Map<string, string | null>();

  constructor(readonly root: string) {}

  #nearest(start: string, ...names: string[]): string | undefined {
    for (const folder of foldersFrom(start)) {
      for (const path of names.map((name) => join(folder, name))) {
        const exists = remember(this.#existing, path, () => existsSync(path));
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
          const manifest = isDenoConfig(path) ? denoManifest(path) : parseJson(readText(path));
          return isRecord(manifest) ? manifest : {};
        } catch (error) {
          throw this.#broken(path, error);
        }
      }) ?? undefined
    );
  }

  manifestIn(folder: string): Manifest | undefined {
    const find = (): Manifest | null => {
      for (const name of MANIFEST_NAMES) {
        const manifest = this.#manifestAt(join(folder, name));
        if (manifest) return manifest;
      }
      return null;
    };
    return remember(this.#folderManifests, folder, find) ?? undefined;
  }

  textOf(path: string): string | undefined {
    if (!existsSync(path)) return undefined;
    this.files.add(path);
    return readText(path);
  }

  /** The package.json that governs a folder. */
  manifest(folder = this.root): Manifest {
    const path = this.#nearest(folder, ...MANIFEST_NAMES);
    return (path && this.#manifestAt(path)) || {};
  }

  /** Every package.json from a folder upwards, which takes in that of a workspace. */
  *manifests(start = this.root): Generator<Manifest> {
    for (const folder of foldersFrom(start)) {
      const manifest = this.manifestIn(folder);
      if (manifest) yield manifest;
    }
  }

  rangeOf(name: string, folder = this.root): string | undefined {
    for (const manifest of this.manifests(folder)) {
      const range = rangeIn(manifest, name);
      if (range !== undefined) return range;
    }
    return undefined;
  }

  installedVersion(name: string): string | undefined {
    const path = installedManifest(name, this.root);
    return path && (parseJson(readText(path)) as Manifest).version;
  }

  /** With `mayBePartial`, a package that it extends need not be installed. */
  tsconfig(folder: string, mayBePartial = false): Tsconfig | undefined {
    const path = remember(
      this.#nearestTsconfigs,
      folder,
      () => this.#nearest(folder, 'tsconfig.json', 'jsconfig.json', ...DENO_NAMES) ?? null,
    );
    if (path === null) return undefined;
    try {
      return this.#tsconfigAt(path);
    } catch (error) {
      if (!mayBePartial || !(error instanceof MissingBase)) throw error;
      return this.withReferences([path])[0];
    }
  }

  tsconfigFor(file: string): Tsconfig | undefined {
    // Another package's config may extend one that is not installed, which is not this project's problem.
    const isForeign = !isInside(this.root, file);
    const [nearest] = isForeign
      ? this.withReferences(
          [this.#nearest(dirname(file), 'tsconfig.json', 'jsconfig.json') ?? []].flat(),
        )
      : [this.tsconfig(dirname(file), true)];
    if (!nearest?.references.length || nearest.includes(file)) return nearest;
    const owner = this.withReferences(nearest.references).find((each) => each.includes(file));
    if (!owner) return nearest;
    // Bundlers are often given the aliases of the outer config.
    const aliases = (name: string): string[] => [...owner.aliases(name), ...nearest.aliases(name)];
    return { ...owner, aliases };
  }

  withReferences(paths: readonly string[]): Tsconfig[] {
    const pending = new Set(paths);
    const configs: Tsconfig[] = [];
    for (const path of pending) {
      const config = remember(this.#lenient, path, () => this.#readLeniently(path));
      if (!config) continue;
      configs.push(config);
      for (const reference of config.references) pending.add(reference);
    }
    return configs;
  }

  #tsconfigAt(path: string): Tsconfig {
    return remember(this.#tsconfigs, path, () => this.#readTsconfig(path));
  }

  /** As much of a config as can be read: all of it, or else its own text without what it extends. */
  #readLeniently(path: string): Tsconfig | null {
    this.files.add(path);
    for (const read of [() => this.#tsconfigAt(path), () => this.#readTsconfig(path, true)]) {
      try {
        return read();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    return null;
  }

  #readTsconfig(path: string, alone = false): Tsconfig {
    if (isDenoConfig(path)) {
      try {
        return denoCompilation(path);
      } catch (error) {
        throw this.#broken(path, error);
      }
    }
    const { parseTsconfig, createFilesMatcher, createPathsMatcher } = createRequire(
      import.meta.url,
    )('get-tsconfig') as typeof GetTsconfig;
    // Files are decoded here and handed to get-tsconfig through its cache, so that UTF-16 works as
    // it does in tsc.
    const cache = new Map<string, string>();
    const stored = cache.get.bind(cache);
    // get-tsconfig swallows the error of a file that cannot be read, so it is kept here.
    let failure: InputError | undefined;
    cache.get = (key) => {
      const file = /^readFileSync:(.*):utf8$/s.exec(key)?.[1];
      if (file === undefined) return stored(key);
      if (!file.includes('node_modules')) this.files.add(join(file));
      try {
        const text = readCommentedJson(file);
        return alone ? text.replace(/"extends"(?=\s*:)/, '""') : text;
      } catch (error) {
        throw (failure = this.#broken(file, error));
      }
    };
    try {
      const config = parseTsconfig(path, cache);
      const aliases = createPathsMatcher({ path, config });
      let includes: GetTsconfig.FileMatcher | undefined;
      return {
        path,
        options: config.compilerOptions ?? {},
        inputs: [...(config.files ?? []), ...(config.include ?? (config.files ? [] : ['.']))],
        references: (config.references ?? []).map((reference) => {
          const target = resolve(dirname(path), reference.path);
          return target.endsWith('.json') ? target : join(target, 'tsconfig.json');
        }),
        includes: (file) => (includes ??= createFilesMatcher({ path, config }))(file) !== undefined,
        aliases: (specifier) => aliases?.(specifier) ?? [],
      };
    } catch (error) {
      const missing = /^File '([^.].*)' not found/.exec(messageOf(error))?.[1];
      if (failure || missing === undefined) throw failure ?? this.#broken(path, error);
      throw new MissingBase(
        'config',
        `${relative(this.root, path)} extends ${missing}, which is not installed, so it is not known how imports end.`,
        'Install it, or pass --import-extension js, ts or none.',
      );
    }
  }
}
