import { dirname, join, resolve } from 'node:path';
import { readSource } from '../../base/buffers.js';
import { groupBy } from '../../base/collections.js';
import { foldersFrom, isInside, posixRelative } from '../../base/file-paths.js';
import { entriesIn, statOf } from '../../base/file-stats.js';
import { PLUG_N_PLAY_MAP } from '../../base/plug-n-play.js';
import type { Sources } from '../../model/source.js';
import { isCurrent, listingAt, stampOf, statsAt, type Stamp } from '../../scanner/cache/stamp.js';
import { splitSpecifier } from '../../scanner/resolving/package-entries.js';
import { decode } from '../../text/decode.js';
import { digest } from '../../text/hash.js';
import { isSourceFile } from '../../text/words.js';

/** The controllers that one tsconfig.json governs. Paths are absolute. */
export interface ProgramScope {
  /** Empty where the project has none. */
  config: string;
  /** Its compiler options, with those that it inherits. */
  options: string;
  /** The folders and files among which are all that it includes. */
  searched: string[];
  /** The folders among those that hold only output. */
  skipped: string[];
  includes(file: string): boolean;
  controllers: string[];
}

interface FileRecord {
  stamp: Stamp;
  /** Kept for the files of the program, to tell what an edit has changed. */
  content?: Buffer;
  /** The hash of `content`, once it has been needed. */
  hash?: string;
  /** It may declare globals, or add to another module. */
  ambient?: true;
  specifiers: string[];
}

/**
 * All on disk that the checker's answers about one program depend on, as plain data. An answer depends
 * on the `files` that its own file leads to, and on everything else here. Paths are absolute.
 */
export interface ProgramDependencies {
  /** The hash of the options, the list of controllers, and the names in the project's folders. */
  layout: string;
  folders: string[];
  files: Record<string, FileRecord>;
  /** For each file that a controller or an ambient file leads to: the sources that it imports. */
  imports: Record<string, [specifier: string, file: string][]>;
  /** The stats of each package.json that decides where an import leads, or that would if it existed. */
  manifests: Record<string, string>;
  /** The program's other files, which are mostly those of packages. The checker names them. */
  others: Record<string, string>;
  /**
   * The names in each folder where a module that the checker could not find may turn up. Empty unless
   * some answer has a name that was not found.
   */
  listings: Record<string, string>;
  /** The packages that the sources import. */
  packages: string[];
  /** Those of `others` that are in a package from which some type came. A watch follows them. */
  used: string[];
}

// It matches in comments too, which finds JSDoc's @import tags. A false match does no harm.
const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*['"]([^'"\n]+)['"]/g;
const IS_MODULE = /^\s*(?:import\b(?!\s*\()|export\b)|\brequire\(|\bexports\b/m;
const ADDS_ELSEWHERE = /\bdeclare\s+(?:global\b|module\s*['"])|^\/\/\/\s*<reference\b/m;

function recordOf(
  path: string,
  known: FileRecord | undefined,
  now: number,
): FileRecord | undefined {
  try {
    const stats = statOf(path);
    if (!stats) return undefined;
    if (known && isCurrent(known.stamp, stats, now, () => readSource(path))) return known;
    const content = readSource(path);
    const stamp = stampOf(stats, now, content);
    if (known?.content?.equals(content)) return Object.assign(known, { stamp });
    const { text } = decode(content);
    const specifiers = [...new Set(Array.from(text.matchAll(SPECIFIER), (match) => match[1]!))];
    const record: FileRecord = { stamp, content, specifiers };
    if (ADDS_ELSEWHERE.test(text) || !IS_MODULE.test(text)) record.ambient = true;
    return record;
  } catch {
    // The checker cannot read it either.
    return undefined;
  }
}

/** Looks at the disk. A file that is as it was in `earlier` keeps its very record, and is not read. */
export function readDependencies(
  scope: ProgramScope,
  root: string,
  sources: Pick<Sources, 'resolve'>,
  earlier?: ProgramDependencies,
): ProgramDependencies {
  const now = Date.now();
  const files: ProgramDependencies['files'] = {};
  const listings = new Map<string, string[]>();
  const record = (path: string): FileRecord | undefined => {
    const found = files[path] ?? recordOf(path, earlier?.files[path], now);
    if (found) files[path] = found;
    return found;
  };
  const list = (folder: string, isSearched: boolean): void => {
    if (listings.has(folder)) return;
    const names: string[] = [];
    listings.set(folder, names);
    for (const entry of entriesIn(folder)) {
      const path = join(folder, entry.name);
      if (
        entry.name.startsWith('.') ||
        entry.name === 'node_modules' ||
        scope.skipped.includes(path)
      )
        continue;
      if (entry.isDirectory()) {
        if (isSearched) list(path, true);
        else names.push(entry.name);
      } else if (isSourceFile(entry.name)) {
        names.push(entry.name);
        if (isSearched && scope.includes(path)) record(path);
      }
    }
  };
  for (const path of scope.searched) {
    if (isSourceFile(path)) record(path);
    else list(path, true);
  }

  const imports: ProgramDependencies['imports'] = {};
  const packages = new Set<string>();
  const reached = new Set([
    ...scope.controllers,
    ...Object.keys(files).filter((path) => files[path]!.ambient),
  ]);
  for (const path of reached) {
    const from = posixRelative(root, path);
    imports[path] = [];
    list(dirname(path), false);
    // It has only now become part of the program.
    if (record(path) && !files[path]!.content) files[path] = recordOf(path, undefined, now)!;
    for (const specifier of files[path]?.specifiers ?? []) {
      const found = sources.resolve(from, specifier);
      const target = typeof found === 'object' ? resolve(root, found.file) : undefined;
      // Declarations that were written by hand beside a JavaScript file give its types.
      const typings = target?.replace(/\.([cm]?)jsx?$/, '.d.$1ts');
      if (target !== undefined && (typings === target || !statOf(typings!))) {
        imports[path].push([specifier, target]);
        reached.add(target);
      } else if (/^[@\w]/.test(specifier) && !specifier.startsWith('node:'))
        packages.add(splitSpecifier(specifier).name);
    }
  }

  for (const [path, file] of Object.entries(files))
    if (file && !reached.has(path)) file.content = undefined;

  const folders = [...listings.keys()].sort();
  const named = folders.flatMap((folder) =>
    listings
      .get(folder)!
      .sort()
      .map((name) => join(folder, name)),
  );
  return {
    layout: digest(JSON.stringify([scope.options, scope.controllers, named])),
    folders,
    files,
    imports,
    manifests: manifestsFor([...packages].sort(), folders, root),
    others: Object.fromEntries(
      Object.keys(earlier?.others ?? {}).map((path) => [path, statsAt(path)]),
    ),
    listings: Object.fromEntries(
      Object.keys(earlier?.listings ?? {}).map((folder) => [folder, listingAt(folder)]),
    ),
    packages: [...packages],
    used: earlier?.used ?? [],
  };
}

function manifestsFor(packages: string[], folders: string[], root: string): Record<string, string> {
  const manifests: Record<string, string> = {};
  for (const folder of new Set([root, ...folders].flatMap((each) => [...foldersFrom(each)]))) {
    for (const own of ['package.json', PLUG_N_PLAY_MAP].map((name) => join(folder, name)))
      if (statOf(own)) manifests[own] = statsAt(own);
    const installed = join(folder, 'node_modules');
    if (folder !== root && !statOf(installed)) continue;
    const typings = entriesIn(join(installed, '@types')).map(({ name }) => `@types/${name}`);
    for (const name of [...packages, ...typings.sort()]) {
      const path = join(installed, name, 'package.json');
      const stats = statsAt(path);
      // Our own cache makes a node_modules folder, which must not count as a change.
      if (stats !== '' || isInside(root, folder)) manifests[path] = stats;
    }
  }
  return manifests;
}

/** All that a program's dependencies say, apart from the text of its sources. */
function frameOf({ layout, imports, manifests, others, listings }: ProgramDependencies): string {
  return JSON.stringify([layout, imports, manifests, others, listings]);
}

/** A hash that changes with anything that a program depends on. */
export function hashOfDependencies(dependencies: ProgramDependencies): string {
  const { files, imports } = dependencies;
  const states = Object.keys(imports).map(
    (path) => files[path] && (files[path].hash ??= digest(files[path].content!)),
  );
  return digest(frameOf(dependencies) + states.join());
}

/** The files that were edited between two readings of a program's dependencies; undefined where more has changed than their text. */
export function editedFiles(
  before: ProgramDependencies,
  after: ProgramDependencies,
): string[] | undefined {
  if (frameOf(before) !== frameOf(after)) return undefined;
  const edited = Object.keys(after.imports).filter(
    (path) => before.files[path] !== after.files[path],
  );
  const isPlain = (path: string): boolean => {
    const [was, is] = [before.files[path], after.files[path]];
    return (
      !!was && !!is && was.ambient === is.ambient && was.specifiers.join() === is.specifiers.join()
    );
  };
  return edited.every(isPlain) ? edited : undefined;
}

/** The files whose types may differ after some edits; undefined for all of them. */
export function affectedBy(
  edited: readonly string[],
  { imports, files }: ProgramDependencies,
): Set<string> | undefined {
  const affected = new Set(edited);
  if (edited.length === 0) return affected;
  const links = Object.entries(imports).flatMap(([from, list]) =>
    list.map(([, to]) => ({ from, to })),
  );
  const importers = groupBy(links, ({ to }) => to);
  for (const path of affected) {
    if (files[path]?.ambient) return undefined;
    for (const { from } of importers.get(path) ?? []) affected.add(from);
  }
  return affected;
}
