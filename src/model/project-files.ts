/* What package.json and tsconfig.json say, as far as the resolving of imports needs it. Paths are absolute. */

export interface Manifest {
  name?: string;
  version?: string;
  description?: string;
  type?: string;
  source?: unknown;
  types?: unknown;
  typings?: unknown;
  main?: unknown;
  module?: unknown;
  exports?: unknown;
  imports?: unknown;
  typesVersions?: unknown;
  workspaces?: unknown;
  scripts?: Record<string, unknown>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
}

/** A tsconfig or jsconfig, with all that it extends. */
export interface Compilation {
  path: string;
  /** Paths in here start from the config's folder. */
  options: {
    rootDir?: string;
    outDir?: string;
    declarationDir?: string;
    composite?: boolean;
    customConditions?: string[];
  };
  /** The entries of `files` and `include`, or everything where there is neither. */
  inputs: string[];
  /** The configs of the projects that it references. */
  references: string[];
  includes(file: string): boolean;
  /** Where `paths` and `baseUrl` would look for a specifier. */
  aliases(specifier: string): string[];
}

/** Reads those files, and notes each one for the watcher. A broken one throws an InputError. */
export interface ProjectFiles {
  /** The package.json in this very folder. */
  manifestIn(folder: string): Manifest | undefined;
  /** The version range under which a package is listed in a folder or above it. */
  rangeOf(name: string, folder?: string): string | undefined;
  /** The nearest config, or that of its references which includes the file. */
  tsconfigFor(file: string): Compilation | undefined;
  /** These configs, and all that they reference. One that is broken is left out. */
  withReferences(paths: readonly string[]): Compilation[];
  /** The text of any other file, if it exists. */
  textOf(path: string): string | undefined;
}

/** The version range under which a package.json lists a package. */
export function rangeIn(manifest: Manifest | undefined, name: string): string | undefined {
  const lists = [
    manifest?.dependencies,
    manifest?.devDependencies,
    manifest?.peerDependencies,
    manifest?.optionalDependencies,
  ];
  const range = lists.find((list) => list && Object.hasOwn(list, name))?.[name];
  return range === undefined ? undefined : String(range);
}
