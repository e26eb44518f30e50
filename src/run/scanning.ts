import { join } from 'node:path';
import { posixRelative } from '../base/file-paths.js';
import { Project } from '../config/project.js';
import type { Home, Settings } from '../config/settings.js';
import { RouteFiles } from '../emit/routes/route-file-cache.js';
import { toRouteInfo, type RouteInfo } from '../model/listing.js';
import { hasErrors, Problems } from '../model/problem.js';
import type { RouteTable } from '../model/route.js';
import { SourceCache } from '../scanner/cache/source-cache.js';
import { ProjectSources } from '../scanner/sources.js';
import { TableBuilder } from '../table/build.js';
import { Contracts, openArgumentsOf } from '../table/contracts/contracts.js';
import { resultQuestionsOf, resultsFrom } from '../table/results/reading.js';
import { planTrimming } from '../table/results/trimming.js';
import { shortHash } from '../text/hash.js';
import { TypeReader } from '../types/type-reader.js';
import { programScopes } from './program-scopes.js';
import { presentProblems } from './report.js';
import type { ScanResult } from './results.js';
import { buildId } from './version.js';

/** Hears how many files have passed a stage. */
export type Progress = (stage: string, done: number, total: number) => void;

/** One look at a project: its files and the table that they give. */
export interface Scan {
  settings: Settings;
  project: Project;
  sources: ProjectSources;
  table: RouteTable;
  cache: SourceCache;
  routeFiles: RouteFiles;
  /** It can be asked for more types until its scanner is closed, or scans again. */
  types: TypeReader;
  /** What the run depends on besides its sources, by absolute path: the document, and all that went into it. */
  otherFiles: Set<string>;
}

/** Each set of paths has files of its own, so that two configs in one package do not evict each other. */
export function cachePath(
  { cache, cacheFolder, root, paths }: Settings,
  kind: string,
): string | undefined {
  if (cache === false) return undefined;
  const key = shortHash([root, ...paths].join('\0'), 12);
  return join(cacheFolder, `${kind}-${key}.json`);
}

export function openSources(
  settings: Pick<Settings, 'root' | 'paths' | 'middlewarePaths' | 'ignore' | 'out'>,
  project: Project,
  cache: SourceCache,
  problems: Problems,
): ProjectSources {
  return new ProjectSources(settings, project, cache, problems);
}

/** Scans one project under one config, as often as asked. Close it, since it may have started the checker. */
export class Scanner {
  readonly cache: SourceCache;
  readonly #builder: TableBuilder;
  readonly #routeFiles = new RouteFiles();
  readonly #types: TypeReader;
  readonly #contracts: Contracts;

  /** `earlier` is the cache of the config that this one replaces. */
  constructor(
    readonly settings: Settings,
    earlier?: SourceCache,
  ) {
    const path = cachePath(settings, 'sources');
    this.cache = earlier && earlier.path === path ? earlier : new SourceCache(path, buildId());
    this.#builder = new TableBuilder(settings.table, settings.registry);
    this.#types = new TypeReader(settings.root, cachePath(settings, 'types'), buildId);
    this.#contracts = new Contracts(settings.table.unknownFields);
  }

  saveCache(): void {
    this.cache.save();
    this.#types.checked.save();
  }

  close(): Promise<void> {
    return this.#types.checked.close();
  }

  async scan(problems: Problems, onProgress?: Progress): Promise<Scan> {
    const { settings, cache } = this;
    let look = this.#look(onProgress);
    const known = look.problems.list().length;
    if (!this.#builder.resume(look.sources) || look.problems.list().length > known) {
      // The last build asked for files that are gone or no longer used, whose problems are not this one's.
      this.#builder.forget();
      const { parsed } = look.sources;
      look = this.#look();
      for (const file of parsed) if (look.sources.modules.has(file)) look.sources.parsed.add(file);
    }
    const { project, sources } = look;
    const total = sources.controllers.length;
    const types = this.#types;
    types.begin({ sources, scopeOf: programScopes(settings, project, sources, look.problems) });
    let isLoading = false;
    const built = this.#builder.build(sources, look.problems, (done, routes) => {
      // The first type that needs the checker starts it, and it loads while the other files are built.
      isLoading ||= [...openArgumentsOf(routes), ...resultQuestionsOf(routes)].some(
        (open) => !types.peek(open),
      );
      onProgress?.('Routing', done, total);
    });
    const open = openArgumentsOf(built.routes);
    const asked = resultQuestionsOf(built.routes);
    // Whatever of both takes the checker travels to it together.
    for (const question of asked) types.peek(question);
    const table: RouteTable = {
      ...built,
      importsHttp: sources.importsHttp(),
      types: this.#contracts.apply(open, await types.answers(open), look.problems),
    };
    if (settings.table.readsResults) {
      const results = resultsFrom(asked, await types.answers(asked), table.types, look.problems);
      table.results = results;
      if (settings.table.trimResults && !hasErrors(look.problems.list()))
        table.trimmed = planTrimming(table.routes, results, look.problems);
    }
    problems.absorb(look.problems);
    cache.keepOnly(sources.modules);
    return {
      settings,
      project,
      sources,
      table,
      cache,
      routeFiles: this.#routeFiles,
      types,
      otherFiles: new Set(),
    };
  }

  #look(onProgress?: Progress): { project: Project; sources: ProjectSources; problems: Problems } {
    const { settings } = this;
    const [project, problems] = [new Project(settings.root), new Problems()];
    const sources = openSources(settings, project, this.cache, problems);
    if (sources.controllers.length === 0 && !hasErrors(problems.list())) {
      const paths = settings.paths
        .map((path) => posixRelative(settings.cwd, path) || '.')
        .join(', ');
      problems.error(
        'no-sources',
        undefined,
        `There is no source file in ${paths}.`,
        'Add a controller there, or point --path at your handlers. Tests and declaration files do not count.',
      );
    }
    for (const [name, { folder }] of settings.table.groups) {
      if (folder && !sources.hasFolder(folder)) {
        problems.error(
          'config',
          settings.table.placeInConfig('groups', name, 'folder'),
          `The folder ${folder} of the group "${name}" does not exist, so the group would apply to nothing.`,
          "Write its path from the config's folder.",
        );
      }
    }
    sources.load((done) => onProgress?.('Reading', done, sources.controllers.length));
    return { project, sources, problems };
  }
}

export function passes(problems: Problems, { strict }: Pick<Settings, 'strict'>): boolean {
  const found = problems.list();
  return strict ? found.length === 0 : !hasErrors(found);
}

/** `scan` is absent where the config did not load. `started` is a `performance.now()`. */
export function scanResult(
  scan: Scan | undefined,
  home: Home,
  problems: Problems,
  started: number,
): ScanResult {
  const table = scan?.table.routes ?? [];
  const sources = scan?.sources.modules.size ?? 0;
  let routes: RouteInfo[] | undefined;
  return {
    ok: scan !== undefined && passes(problems, scan.settings),
    // Most callers never look, and a large table takes a while to list.
    get routes() {
      return (routes ??= table.map(toRouteInfo));
    },
    problems: presentProblems(problems.list(), home),
    notes: presentProblems(problems.notes(), home),
    stats: {
      routes: table.length,
      sources,
      cached: sources - (scan?.sources.parsed.size ?? 0),
      milliseconds: Math.round(performance.now() - started),
    },
  };
}
