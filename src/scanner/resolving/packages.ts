import { readlinkSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import type * as Yaml from 'yaml';
import { isRecord, remember } from '../../base/collections.js';
import { InputError } from '../../base/errors.js';
import { foldersFrom } from '../../base/file-paths.js';
import { statOf } from '../../base/file-stats.js';
import { rangeIn, type Manifest, type ProjectFiles } from '../../model/project-files.js';
import { fastGlob } from '../find.js';
import { isInstalled } from './probe.js';

/** A package of the user's own, whose sources are read. */
export interface OwnPackage {
  folder: string;
  manifest: Manifest;
}

/** `lost` is a package that is known to be the user's own, but is not where it should be. */
type Found = OwnPackage | 'installed' | 'lost' | undefined;

/** An entry of a node_modules folder. `real` is absent for a link that leads nowhere. */
interface Installed {
  place: string;
  real: string | undefined;
}

/** Tells the user's own packages from those of others, whether or not anything is installed. */
export class Packages {
  readonly #named = new Map<string, Found | null>();
  readonly #around = new Map<string, OwnPackage | null>();
  readonly #stores = new Map<string, string[]>();
  readonly #installed = new Map<string, Installed | null>();
  readonly #workspaces = new Map<string, Map<string, OwnPackage>>();

  constructor(private readonly project: ProjectFiles) {}

  /** The package whose package.json is in this very folder. A broken one counts as empty. */
  at(folder: string): OwnPackage | undefined {
    try {
      const manifest = this.project.manifestIn(folder);
      return manifest && { folder, manifest };
    } catch (error) {
      if (error instanceof InputError) return { folder, manifest: {} };
      throw error;
    }
  }

  /** The package that a folder belongs to. */
  around(folder: string): OwnPackage | undefined {
    const find = (): OwnPackage | undefined => {
      const found = this.at(folder);
      // A package.json with only a `type` field, as in dist/esm, does not start a package.
      if (found && Object.keys(found.manifest).join() !== 'type') return found;
      return dirname(folder) === folder ? undefined : this.around(dirname(folder));
    };
    return remember(this.#around, folder, () => find() ?? null) ?? undefined;
  }

  /** What an import of `name` leads to from a folder. */
  named(name: string, from: string): Found {
    return (
      remember(this.#named, `${from}\0${name}`, () => this.#find(name, from) ?? null) ?? undefined
    );
  }

  #find(name: string, from: string): Found {
    const self = this.around(from);
    if (self?.manifest.name === name && self.manifest.exports != null) return self;

    const { place, real } = this.#installedFrom(from, name) ?? {};
    if (real && !isInstalled(real)) return this.#open(real);

    // pnpm and Yarn may install a local folder as a copy, which can be stale, so the original is
    // read.
    for (const folder of foldersFrom(from)) {
      const range = rangeIn(this.at(folder)?.manifest, name);
      if (range === undefined) continue;
      const [, protocol, path] =
        /^(workspace:|file:|link:|portal:|(?=\.\.?\/))(.*)$/.exec(range) ?? [];
      if (path === undefined || /\.t(?:ar|gz|ar\.gz)$/.test(path)) break;
      const linked =
        protocol === 'workspace:' && !path.startsWith('.')
          ? this.#inWorkspace(/^(.+)@/.exec(path)?.[1] ?? name, from)
          : this.#open(resolve(folder, path));
      return linked ?? (real ? 'installed' : 'lost');
    }
    if (real) return 'installed';
    const pointsHome =
      place !== undefined && !isInstalled(resolve(dirname(place), readlinkSync(place)));
    return this.#inWorkspace(name, from) ?? (pointsHome ? 'lost' : undefined);
  }

  #installedFrom(from: string, name: string): Installed | undefined {
    for (const store of this.#storesFrom(from)) {
      const found = remember(this.#installed, `${store}\0${name}`, () => {
        const place = join(store, name);
        if (statOf(place)) return { place, real: realpathSync.native(place) };
        return isLink(place) ? { place, real: undefined } : null;
      });
      if (found) return found;
    }
    return undefined;
  }

  /** The node_modules folders that an import from a folder looks in, nearest first. */
  #storesFrom(folder: string): string[] {
    return remember(this.#stores, folder, () => {
      const [own, parent] = [join(folder, 'node_modules'), dirname(folder)];
      return [
        ...(statOf(own) ? [own] : []),
        ...(parent === folder ? [] : this.#storesFrom(parent)),
      ];
    });
  }

  #open(folder: string): OwnPackage | undefined {
    if (!statOf(folder)?.isDirectory()) return undefined;
    const real = realpathSync.native(folder);
    return { folder: real, manifest: this.project.manifestIn(real) ?? {} };
  }

  #inWorkspace(name: string, from: string): OwnPackage | undefined {
    for (const folder of foldersFrom(from)) {
      const found = remember(this.#workspaces, folder, () => this.#membersOf(folder)).get(name);
      if (found) return found;
    }
    return undefined;
  }

  #membersOf(root: string): Map<string, OwnPackage> {
    const { workspaces } = this.at(root)?.manifest ?? {};
    const patterns = [workspaces, readYaml(this.project.textOf(join(root, 'pnpm-workspace.yaml')))]
      .flatMap((list): unknown => (isRecord(list) ? list.packages : list))
      .filter((pattern) => typeof pattern === 'string')
      .map((pattern) => `${pattern.replace(/\/$/, '')}/package.json`);
    const members = new Map<string, OwnPackage>();
    if (patterns.length === 0) return members;
    const options = { cwd: root, ignore: ['**/node_modules/**'], suppressErrors: true };
    // The longest paths come first, so that pkg/package.json overrides its copy in pkg/dist.
    const files = fastGlob()
      .sync(patterns, options)
      .sort()
      .sort((a, b) => b.length - a.length);
    for (const file of files) {
      const member = this.at(realpathSync.native(dirname(join(root, file))));
      if (member?.manifest.name) members.set(member.manifest.name, member);
    }
    return members;
  }
}

function isLink(path: string): boolean {
  try {
    return readlinkSync(path) !== '';
  } catch {
    return false;
  }
}

function readYaml(text: string | undefined): unknown {
  if (text === undefined) return undefined;
  const { parseDocument } = createRequire(import.meta.url)('yaml') as typeof Yaml;
  const document = parseDocument(text);
  return document.errors.length === 0 ? document.toJS() : undefined;
}
