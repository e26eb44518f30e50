import { join } from 'node:path';
import { foldersFrom } from './file-paths.js';
import { statOf } from './file-stats.js';

/*
 * Under Yarn's Plug'n'Play there is no node_modules. Packages lie in archives, which only the hooks that
 * Yarn puts into NODE_OPTIONS can find and read.
 */

export const isPlugNPlay = process.versions.pnp !== undefined;

/** The file in which Yarn keeps where each package is. It changes with every install. */
export const PLUG_N_PLAY_MAP = '.pnp.cjs';

/**
 * Whether a path is inside one of Yarn's archives, which only its hooks can read. Such files never
 * change, and cannot be watched.
 */
export function isArchived(path: string): boolean {
  return isPlugNPlay && /(?:\.zip|[\\/]__virtual__)(?:[\\/]|$)/.test(path);
}

interface PnpApi {
  findPackageLocator(path: string): object | null;
  getPackageInformation(locator: object): {
    packageLocation: string;
    packageDependencies: Map<string, unknown>;
  };
  resolveToUnqualified(name: string, issuer: string): string | null;
}

function apiFor(folder: string): PnpApi | undefined {
  const module = process.getBuiltinModule('node:module') as {
    findPnpApi?(path: string): PnpApi | null;
  };
  return (isPlugNPlay && module.findPnpApi?.(join(folder, '/'))) || undefined;
}

/**
 * The dependencies of the Plug'n'Play package whose root is `folder`. Undefined for any other
 * folder.
 */
export function managedDependencies(folder: string): string[] | undefined {
  const [api, path] = [apiFor(folder), join(folder, '/')];
  const locator = api?.findPackageLocator(path);
  const own = locator ? api!.getPackageInformation(locator) : undefined;
  return own && join(own.packageLocation, '/') === path
    ? [...own.packageDependencies.keys()]
    : undefined;
}

/** The folder of the package `name` under Plug'n'Play, as resolved from the folder `from`. */
export function managedFolder(name: string, from: string): string | undefined {
  try {
    return apiFor(from)?.resolveToUnqualified(name, join(from, '/')) ?? undefined;
  } catch {
    return undefined;
  }
}

/** The package.json of the installed package that `name` means in a folder, with any package manager. */
export function installedManifest(name: string, from: string): string | undefined {
  return [
    managedFolder(name, from),
    ...Array.from(foldersFrom(from), (folder) => join(folder, 'node_modules', name)),
  ]
    .flatMap((folder) => (folder === undefined ? [] : join(folder, 'package.json')))
    .find(statOf);
}

/** Options for a thread or a process of our own. It needs none of this process's loaders, except Yarn's. */
export function withoutLoaders(): { execArgv: string[]; env: NodeJS.ProcessEnv } {
  return { execArgv: [], env: isPlugNPlay ? process.env : { ...process.env, NODE_OPTIONS: '' } };
}
