import { posixRelative } from '../base/file-paths.js';
import { Memo, type Query } from '../cache/memo.js';
import { Project } from '../config/project.js';
import type { Settings } from '../config/settings.js';
import { hasErrors, Problems } from '../model/problem.js';
import type { RouteTable } from '../model/table.js';
import { SourceCache } from '../scanner/cache/source-cache.js';
import { ProjectSources } from '../scanner/sources.js';
import { TrackedSources } from '../symbols/tracking.js';
import { TableBuilder } from '../table/build.js';
import { applyTypes, openArgumentsOf } from '../table/contracts/contracts.js';
import { checkGuessedObjects } from '../table/contracts/guessed-objects.js';
import { resultQuestionsOf, resultsFrom } from '../table/results/reading.js';
import { planTrimming } from '../table/results/trimming.js';
import { TypeReader } from '../types/type-reader.js';
import { readCache, writeCache } from './cache-file.js';
import { ModuleInputs } from './document/module-inputs.js';
import { programScopes } from './program-scopes.js';

/** Is told how many files have passed a stage. */
export type Progress = (stage: string, done: number, total: number) => void;

/** The start of one run: the project's files as they are now, and what earlier runs made of them. */
export interface Snapshot {
  settings: Settings;
  project: Project;
  sources: ProjectSources;
  /** What is wrong with the files themselves. */
  problems: Problems;
  memo: Memo;
  builder: TableBuilder;
  /** It can be asked for more types until its scanner is closed, or scans again. */
  types: TypeReader;
  moduleInputs: ModuleInputs;
  importsHttp: Query<string>;
}

/** A snapshot of a project, and the table that its files give. */
export interface Scan extends Snapshot {
  table: RouteTable;
  /** What the run depends on besides its sources, by absolute path: the document, and all that went into it. */
  otherFiles: Set<string>;
}

/** Scans one project under one config, as often as asked. Close it, since it may have started the checker. */
export class Scanner {
  readonly #sourceCache: SourceCache;
  readonly #memo: Memo;
  readonly #types: TypeReader;
  #latest: ProjectSources | undefined;

  constructor(readonly settings: Settings) {
    const stored = readCache(settings);
    this.#sourceCache = new SourceCache(stored?.sources);
    this.#memo = new Memo(stored?.memo);
    this.#types = new TypeReader(settings.root, stored?.programs);
  }

  /** Drops what the last run had no use for, and writes the cache file if anything has changed. */
  saveCache(): void {
    const [sources, memo, programs] = [this.#sourceCache, this.#memo, this.#types.checked];
    if (this.#latest) sources.keepOnly(this.#latest.files);
    if (!sources.isChanged && !memo.isChanged && !programs.isChanged) return;
    writeCache(this.settings, {
      sources: sources.store(),
      memo: memo.store(),
      programs: programs.store(),
    });
  }

  close(): Promise<void> {
    return this.#types.checked.close();
  }

  /** `snapshot` is one that this scanner has just taken. `onRoutes` is called before the types are read, if all is well so far. */
  async scan(
    problems: Problems,
    onProgress?: Progress,
    snapshot = this.snapshot(onProgress),
    onRoutes?: (scan: Scan) => unknown,
  ): Promise<Scan> {
    const { settings, sources, types } = snapshot;
    const total = sources.controllers.length;
    const { readsResults, trimResults, unknownFields } = settings.table;
    const table = snapshot.builder.build(snapshot.problems, (done, routes) => {
      // The first type that needs the checker starts it, and it works while the other files are built.
      for (const question of [...openArgumentsOf(routes), ...resultQuestionsOf(routes)])
        types.peek(question);
      sources.files.release(sources.controllers[done - 1]!);
      onProgress?.('Routing', done, total);
    });
    table.importsHttp = snapshot.memo.get(snapshot.importsHttp) === 'true';
    const { routes } = table;
    const scan = { ...snapshot, table, otherFiles: new Set<string>() };
    const applying = applyTypes(routes, types, unknownFields, snapshot.problems);
    if (!hasErrors(snapshot.problems.list())) onRoutes?.(scan);
    await applying;
    await checkGuessedObjects(routes, types, snapshot.problems);
    if (readsResults) {
      const asked = resultQuestionsOf(routes);
      table.results = resultsFrom(asked, await types.answers(asked), routes, snapshot.problems);
      if (trimResults && !hasErrors(snapshot.problems.list()))
        table.trimmed = planTrimming(routes, table.results, snapshot.problems);
    }
    problems.absorb(snapshot.problems);
    return scan;
  }

  /** Starts a run. A watch passes the absolute paths that were `saved`, and the other sources are then assumed to be unchanged. */
  snapshot(onProgress?: Progress, saved?: ReadonlySet<string>): Snapshot {
    const { settings } = this;
    const [project, problems] = [new Project(settings.root), new Problems()];
    const trust = saved && this.#latest && { earlier: this.#latest, saved };
    const sources = new ProjectSources(settings, project, this.#sourceCache, problems, trust);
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
    const { controllers } = sources;
    sources.files.prepare(controllers, (done) => onProgress?.('Reading', done, controllers.length));
    this.#latest = sources;
    const memo = this.#memo;
    memo.begin();
    const tracked = new TrackedSources(sources, memo);
    const builder = new TableBuilder(settings.table, settings.registry, tracked);
    const importsHttp = memo.input('imports http', () => String(sources.importsHttp()));
    const scopeOf = programScopes(settings, project, sources, problems);
    const [types, moduleInputs] = [this.#types, new ModuleInputs(memo)];
    types.begin(tracked, { sources, scopeOf });
    return {
      settings,
      project,
      sources,
      problems,
      memo,
      builder,
      types,
      moduleInputs,
      importsHttp,
    };
  }
}

export function passes(problems: Problems, { strict }: Pick<Settings, 'strict'>): boolean {
  const found = problems.list();
  return strict ? found.length === 0 : !hasErrors(found);
}
