import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { remember, unique } from '../base/collections.js';
import { messageOf } from '../base/errors.js';
import { posixRelative } from '../base/file-paths.js';
import { statOf } from '../base/file-stats.js';
import type { Problems } from '../model/problem.js';
import type { ProjectFiles } from '../model/project-files.js';
import type {
  EntryPoints,
  Resolution,
  SharedTag,
  SourceModule,
  Sources,
  ResolvedModule,
} from '../model/source.js';
import { decode } from '../text/decode.js';
import { isGenerated } from '../text/header.js';
import type { SourceCache } from './cache/source-cache.js';
import { findSources, SOURCE_ENDINGS } from './find.js';
import { FolderDocs } from './folders.js';
import { isHttpFile, othersImportHttp } from './http-imports.js';
import { appSources } from './other-sources.js';
import { emptyModule } from './parsing/parse.js';
import { Resolver } from './resolving/resolver.js';
import { SourceFiles } from './source-files.js';

export interface ScanSettings {
  root: string;
  /** Absolute folders, files and globs. */
  paths: string[];
  middlewarePaths: { path: string; required: boolean }[];
  ignore: string[];
  out: string;
}

/** Lets a run in a watch assume that the `earlier` run's files are unchanged, except the `saved` absolute paths. */
export interface Trust {
  earlier: ProjectSources;
  saved: ReadonlySet<string>;
}

/** The project's files as they are on disk at the start of one run. */
export class ProjectSources implements Sources {
  readonly controllers: string[];
  readonly middleware: string[];
  readonly outFile: string;
  readonly resolver: Resolver;
  readonly folders: FolderDocs;
  readonly files: SourceFiles;
  readonly #resolved = new Map<string, Resolution>();
  readonly #entryPoints = new Map<string, EntryPoints | null>();
  readonly #trustsOthers: boolean;
  #othersImportHttp: boolean | undefined;
  #exporters: Map<string, string> | undefined;

  constructor(
    private readonly settings: ScanSettings,
    project: ProjectFiles,
    cache: SourceCache,
    private readonly problems: Problems,
    trust?: Trust,
  ) {
    this.resolver = new Resolver(settings.root, project, problems);
    // To hold on to `trust` would keep every run of a watch alive.
    const [known, saved] = [trust?.earlier.files.opened, trust?.saved];
    const isTrusted =
      known && ((file: string, path: string) => known.has(file) && !saved!.has(path));
    this.files = new SourceFiles(settings.root, cache, problems, isTrusted);
    this.#othersImportHttp = trust && trust.earlier.#othersImportHttp;
    this.#trustsOthers = this.#othersImportHttp !== undefined;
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

  hasFolder(folder: string): boolean {
    return statOf(resolve(this.settings.root, folder))?.isDirectory() ?? false;
  }

  depthOf(file: string, folder: string): number | undefined {
    const { root } = this.settings;
    return this.folders.depthOf(resolve(root, file), resolve(root, folder));
  }

  glance(file: string): SourceModule {
    const { tagless, readsCurrentRoute } = this.files.summaryOf(file);
    return tagless ? { ...emptyModule(), skipped: true, readsCurrentRoute } : this.read(file);
  }

  read(file: string): SourceModule {
    return this.files.moduleOf(file);
  }

  hashOf(file: string, isRead: boolean): string {
    const { tagless, readsCurrentRoute } = this.files.summaryOf(file);
    return tagless && !isRead ? `skipped ${readsCurrentRoute}` : this.files.hashOf(file);
  }

  mentions(file: string, tag: SharedTag): boolean {
    return this.files.summaryOf(file).mentions?.includes(tag) ?? false;
  }

  exporterOf(constant: string): string | undefined {
    const { root, out } = this.settings;
    this.#exporters ??= new Map(
      [...appSources(root, out)]
        .flatMap(({ file, isOutput }) => (isOutput ? [] : file))
        .sort()
        .flatMap(
          (file) => this.files.peek(file).constants?.map((name) => [name, file] as const) ?? [],
        ),
    );
    return this.#exporters.get(constant);
  }

  /** Call it once the table is built, and the files are read. */
  importsHttp(): boolean {
    for (const { summary } of this.files.opened.values()) if (summary.importsHttp) return true;
    return (this.#othersImportHttp ??= this.#searchOthers());
  }

  /** Whether anything that was assumed to be unchanged has changed after all. */
  hasMissed(): boolean {
    return (
      this.files.hasMissed() ||
      (this.#trustsOthers && this.#othersImportHttp !== this.#searchOthers())
    );
  }

  #searchOthers(): boolean {
    const { files, settings } = this;
    return othersImportHttp(settings.root, settings.out, (file) => !!files.peek(file).importsHttp);
  }

  resolve(from: string, specifier: string): ResolvedModule {
    return this.#resolution(from, specifier).target;
  }

  lacksSource(from: string, specifier: string): string | undefined {
    return this.#resolution(from, specifier).lacksSource;
  }

  entryPoints(file: string): EntryPoints | undefined {
    const find = (): EntryPoints | null => this.resolver.entryPoints(file, this.outFile) ?? null;
    return remember(this.#entryPoints, file, find) ?? undefined;
  }

  #resolution(from: string, specifier: string): Resolution {
    // docroute/http is generated and has no tags, whether or not it is written yet.
    if (isHttpFile(specifier)) return { target: 'package' };
    const key = `${from}\0${specifier}`;
    return remember(this.#resolved, key, () => this.resolver.resolve(from, specifier));
  }

  folderDocs(file: string): ReturnType<Sources['folderDocs']> {
    return this.folders.of(this.files.pathOf(file));
  }
}
