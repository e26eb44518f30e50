import { readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { remember, unique } from '../base/collections.js';
import { InputError, messageOf } from '../base/errors.js';
import { posixRelative } from '../base/file-paths.js';
import { statOf } from '../base/file-stats.js';
import { isGenerated } from '../model/header.js';
import type { Problems } from '../model/problem.js';
import type { ProjectFiles } from '../model/project-files.js';
import type { Entrances, Resolution, SourceModule, Sources, Target } from '../model/source.js';
import { decode } from '../text/decode.js';
import type { SourceCache } from './cache/source-cache.js';
import { isCurrent, stampOf } from './cache/stamp.js';
import { findSources, SOURCE_ENDINGS } from './find.js';
import { checkSize, FolderDocs, reading } from './folders.js';
import { importsHttp, isHttpFile, othersImportHttp } from './http-imports.js';
import { exceedsBracketDepth, needsIsolation, parseIsolated } from './parsing/isolate.js';
import { emptyModule, parseSource, tooDeep, type SourceText } from './parsing/parse.js';
import { Resolver } from './resolving/resolver.js';

export interface ScanSettings {
  root: string;
  /** Absolute folders, files and globs. */
  paths: string[];
  middlewarePaths: { path: string; required: boolean }[];
  ignore: string[];
  out: string;
}

/** A file that waits for the child process, and what to do with its module. */
interface Deferred {
  source: SourceText;
  store: (module: SourceModule) => void;
}

/** What a run has asked of package.json and tsconfig.json files, and the disk around them. */
export interface Asked {
  imports: [from: string, specifier: string][];
  entrances: string[];
}

/** Any of these may make a file a controller: a tag, a parent class, an exported or top-level instance. */
const MAY_HAVE_ROUTES =
  /[@＠]|\bextends\b|\bexports?\b[^\n(]{0,200}\s*\bnew\b|^(?:const|let|var)\b[^\n(=]{0,200}=\s*new\s+(?!(?:Map|Set|Date|RegExp|URL)\b)/m;

/** The project's files as they are on disk at the start of one run. */
export class ProjectSources implements Sources {
  readonly controllers: string[];
  readonly middleware: string[];
  readonly outFile: string;
  readonly resolver: Resolver;
  readonly folders: FolderDocs;
  /** Every file that the run has looked at. */
  readonly modules = new Map<string, SourceModule>();
  /** Those that did not come from the cache. */
  readonly parsed = new Set<string>();
  readonly #resolved = new Map<string, Resolution>();
  readonly #entrances = new Map<string, Entrances | null>();
  readonly #folderDocs = new Map<string, ReturnType<Sources['folderDocs']>>();
  readonly #now = Date.now();

  constructor(
    private readonly settings: ScanSettings,
    project: ProjectFiles,
    private readonly cache: SourceCache,
    private readonly problems: Problems,
  ) {
    this.resolver = new Resolver(settings.root, project, problems);
    this.outFile = posixRelative(settings.root, join(settings.out, 'index.ts'));
    this.folders = new FolderDocs(settings.root, problems);
    this.controllers = this.#find(
      settings.paths.map((path) => ({ path, required: true })),
      'path',
    );
    this.middleware = this.#find(settings.middlewarePaths, 'middleware.paths');
  }

  #find(paths: ScanSettings['middlewarePaths'], option: string): string[] {
    const { root, ignore, out } = this.settings;
    const files = paths.flatMap(({ path, required }) => {
      const name = posixRelative(root, path) || '.';
      try {
        const candidates =
          option === 'path' ? [path] : [path, ...SOURCE_ENDINGS.map((ending) => path + ending)];
        const found = candidates.map((candidate) => findSources(candidate, root, ignore));
        if (required && found.every((list) => !list)) {
          const hint = `Create it, or set ${option === 'path' ? '--path, or "path" in the config,' : option} to a folder, file or glob.`;
          this.problems.error('missing-path', undefined, `The path ${name} does not exist.`, hint);
        }
        return found.flatMap((list) => list ?? []);
      } catch (error) {
        this.problems.error(
          'unreadable',
          undefined,
          `${name} cannot be read: ${messageOf(error)}.`,
          'Check its permissions.',
        );
        return [];
      }
    });
    const outPrefix = posixRelative(root, out).replace(/.$/, '$&/');
    return this.resolver
      .withoutBuilt(unique(files))
      .filter((file) => !file.startsWith(outPrefix) || !this.#isOutput(file))
      .sort();
  }

  #isOutput(file: string): boolean {
    try {
      return isGenerated(decode(readFileSync(resolve(this.settings.root, file))).text);
    } catch {
      return false;
    }
  }

  /** Reads every file under `path`, from the cache where it can. */
  load(onProgress: (done: number) => void): void {
    let deferred: Deferred[] = [];
    let waiting = 0;
    this.controllers.forEach((file, index) => {
      const later = this.#load(file, true);
      if (later) {
        deferred.push(later);
        waiting += later.source.text.length;
      }
      if (waiting > 16e6) {
        this.#finish(deferred);
        [deferred, waiting] = [[], 0];
      }
      onProgress(index + 1);
    });
    this.#finish(deferred);
  }

  hasFolder(folder: string): boolean {
    return statOf(resolve(this.settings.root, folder))?.isDirectory() ?? false;
  }

  depthOf(file: string, folder: string): number | undefined {
    const { root } = this.settings;
    return this.folders.depthOf(resolve(root, file), resolve(root, folder));
  }

  glance(file: string): SourceModule {
    return this.modules.get(file) ?? this.read(file);
  }

  read(file: string): SourceModule {
    const known = this.modules.get(file);
    if (known && !known.skipped) return known;
    const later = this.#load(file, false);
    if (later) this.#finish([later]);
    return this.modules.get(file)!;
  }

  resolve(from: string, specifier: string): Target {
    return this.#resolution(from, specifier).target;
  }

  lacksSource(from: string, specifier: string): string | undefined {
    return this.#resolution(from, specifier).lacksSource;
  }

  entrances(file: string): Entrances | undefined {
    const find = (): Entrances | null => this.resolver.entrances(file, this.outFile) ?? null;
    return remember(this.#entrances, file, find) ?? undefined;
  }

  /** Whether a file that is no controller or middleware imports docroute/http. */
  othersImportHttp(): boolean {
    const { root, out } = this.settings;
    const scanned = new Set([...this.controllers, ...this.middleware]);
    return othersImportHttp(root, out, (file) => scanned.has(file));
  }

  /** Call it once the table is built, and the files are read. */
  importsHttp(): boolean {
    for (const module of this.modules.values()) if (module.importsHttp) return true;
    return this.othersImportHttp();
  }

  #resolution(from: string, specifier: string): Resolution {
    // It is ours and has no tags, whether or not it is written yet.
    if (isHttpFile(specifier)) return { target: 'package' };
    const key = `${from}\0${specifier}`;
    return remember(this.#resolved, key, () => this.resolver.resolve(from, specifier));
  }

  asked(): Asked {
    return {
      imports: [...this.#resolved.keys()].map((key) => key.split('\0') as [string, string]),
      entrances: [...this.#entrances.keys()],
    };
  }

  /** The answers of today to what another run has asked. */
  answers({ imports, entrances }: Asked): unknown[] {
    return [
      imports.map(([from, specifier]) => this.#resolution(from, specifier)),
      entrances.map((file) => this.entrances(file)),
    ];
  }

  folderDocs(file: string): ReturnType<Sources['folderDocs']> {
    return remember(this.#folderDocs, file, () =>
      this.folders.of(resolve(this.settings.root, file)),
    );
  }

  #finish(deferred: Deferred[]): void {
    const modules = parseIsolated(deferred.map(({ source }) => source));
    deferred.forEach(({ store }, index) => store(modules[index]!));
  }

  #use(file: string, module: SourceModule): undefined {
    this.modules.set(file, module);
    for (const problem of module.problems) this.problems.add(problem);
    return undefined;
  }

  #load(file: string, maySkip: boolean): Deferred | undefined {
    const path = resolve(this.settings.root, file);
    const read = (): Buffer => reading(() => readFileSync(path));
    try {
      const stats = reading(() => statSync(path));
      const entry = this.cache.get(file);
      const cached =
        entry && isCurrent(entry.stamp, stats, this.#now, read) ? entry.module : undefined;
      // A file that an earlier run had to parse is still skipped, as it would be without a cache.
      if (cached?.tagless && maySkip)
        return this.#use(file, skippedModule(cached.readsCurrentRoute, cached.importsHttp));
      if (cached && !cached.skipped) return this.#use(file, cached);

      checkSize(stats.size);
      const content = read();
      const stamp = stampOf(stats, this.#now, content);
      const source: SourceText = { file, ...decode(content) };
      const tagless = !MAY_HAVE_ROUTES.test(source.text);
      const store = (module: SourceModule): undefined => {
        if (tagless) module.tagless = true;
        if (importsHttp(source.text)) module.importsHttp = true;
        if (!module.skipped && /@provides\b/i.test(source.text)) module.mentionsProvides = true;
        if (!module.skipped && /\bFile\b|\bfile\(/.test(source.text)) module.mentionsFile = true;
        // A failure of the machine says nothing about the file, so it is not kept.
        if (module.problems[0]?.code !== 'unreadable') this.cache.set(file, { stamp, module });
        return this.#use(file, module);
      };
      this.parsed.add(file);
      if (isGenerated(source.text)) return store(emptyModule());
      if (maySkip && tagless) return store(skippedModule(source.text.includes('currentRoute')));
      if (!needsIsolation(source.text)) return store(parseSource(source));
      return exceedsBracketDepth(source.text) ? store(tooDeep(file)) : { source, store };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { code, message, hint } = error;
      return this.#use(file, emptyModule({ code, severity: 'error', file, message, hint }));
    }
  }
}

function skippedModule(readsCurrentRoute: boolean | undefined, usesHttp?: true): SourceModule {
  const module: SourceModule = { ...emptyModule(), skipped: true };
  if (readsCurrentRoute) module.readsCurrentRoute = true;
  if (usesHttp) module.importsHttp = true;
  return module;
}
