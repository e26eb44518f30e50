import type { Query } from '../cache/memo.js';
import { arrange } from '../matching/arrange.js';
import { limits } from '../model/limits.js';
import { Problems, type Place } from '../model/problem.js';
import type { Listener, Route } from '../model/route.js';
import type { RouteTable } from '../model/table.js';
import type { TableSettings } from '../model/settings.js';
import { indexMiddleware } from '../symbols/named-exports.js';
import type { TrackedSources } from '../symbols/tracking.js';
import { withUsesReported, type TagRegistry } from '../tags/registry.js';
import { digestOfData } from '../text/hash.js';
import type { Context } from './context.js';
import { FileBuilder, type FileRoutes } from './file-routes.js';
import { checkGroups } from './layers/class-scopes.js';
import { ProvidersAndFinders } from './providers/providers-and-finders.js';

/** Is told how many files are done, and the routes of the last one. */
type OnFile = (done: number, routes: readonly Route[]) => void;

/**
 * Builds one run's routes. Each file's routes are a value in the sources' memo, so a file is
 * built only where something that it read has changed.
 */
export class TableBuilder {
  readonly #shared: Omit<Context, 'problems'>;
  readonly #config: Query<string>;
  readonly #built: Query<FileRoutes>;
  readonly #providersAndFinders: ProvidersAndFinders;

  constructor(
    private readonly settings: TableSettings,
    given: TagRegistry,
    private readonly sources: TrackedSources,
  ) {
    const { memo } = sources;
    const { registry, cacheKey } = withUsesReported(given, () => memo.markVolatile());
    // `env` only chooses among the routes that have been built.
    this.#config = memo.input('config', () =>
      digestOfData([{ ...settings, env: undefined }, cacheKey, sources.outFile]),
    );
    const places = memo.input('place in config', (words) =>
      JSON.stringify(settings.placeInConfig(...words.split('\0'))),
    );
    const placeInConfig = (...words: string[]): Place => {
      memo.hashOf(places, words.join('\0'));
      return settings.placeInConfig(...words);
    };
    this.#built = memo.query('routes', (file) => this.#builderOf(file).build());
    this.#providersAndFinders = new ProvidersAndFinders(sources, (file) =>
      this.#builderOf(file).providersAndFinders(),
    );
    this.#shared = {
      settings: { ...settings, placeInConfig },
      registry,
      sources,
      middlewareExports: indexMiddleware(sources, memo),
      ...this.#providersAndFinders.lookups,
      parsedPaths: new Map(),
    };
  }

  /** What is wrong goes to `problems`. The arguments' contracts are still to be completed from their types. */
  build(problems: Problems, onProgress?: OnFile): RouteTable {
    const { sources } = this;
    const { env } = this.settings;
    let files = this.#buildFiles(onProgress);
    const declaringFiles = sources.controllers.filter(
      (_, index) => files[index]?.hasProvidersOrFinders,
    );
    // A provider or a finder has turned up in a file that was not expected to have one.
    if (this.#providersAndFinders.widenTo(declaringFiles)) {
      sources.memo.begin();
      // The memo has forgotten what the first round read, so this run may leave no up-to-date stamp.
      sources.memo.markVolatile();
      files = this.#buildFiles(onProgress);
    }
    checkGroups(this.contextFor(problems));
    this.#providersAndFinders.check(problems);

    for (const file of files) problems.absorb(file.problems);
    const declared = files.flatMap(({ routes }) => routes);
    const isTooLarge = declared.length > limits.routesPerProject;
    if (isTooLarge) {
      problems.error(
        'limit',
        { file: sources.controllers[files.length - 1] },
        'With this file the project has more than 500,000 routes, which is the limit.',
        'Use parameters in place of some routes.',
      );
    }
    return {
      ...arrange(isTooLarge ? [] : inEnv(declared, env), env !== undefined, problems),
      listeners: inEnv(
        files.flatMap(({ listeners }) => listeners),
        env,
      ),
      importsHttp: false,
      readsCurrentRoute:
        files.some((file) => file.readsCurrentRoute) ||
        sources.middleware.some((file) => sources.read(file).readsCurrentRoute),
    };
  }

  /** What the names in this run's tags are looked up with. */
  contextFor(problems: Problems): Context {
    // Spelled out, since V8 gives each spread with an added field a shape of its own, which slows all who read it.
    const { settings, registry, sources, middlewareExports, finders, providers, parsedPaths } =
      this.#shared;
    return {
      settings,
      registry,
      sources,
      problems,
      middlewareExports,
      finders,
      providers,
      parsedPaths,
    };
  }

  #builderOf(file: string): FileBuilder {
    this.sources.memo.hashOf(this.#config);
    return new FileBuilder(file, this.contextFor(new Problems()));
  }

  /** Stops at the file with which the project passes its limit. */
  #buildFiles(onProgress?: OnFile): FileRoutes[] {
    const { sources } = this;
    const { memo } = sources;
    const { env } = this.settings;
    memo.hashOf(this.#config);
    // A middleware file that does not parse is reported whether or not a route names it.
    this.#shared.middlewareExports.keys();
    this.#providersAndFinders.gather();
    const files: FileRoutes[] = [];
    let count = 0;
    for (const file of sources.controllers) {
      const built = memo.get(this.#built, file);
      files.push(built);
      onProgress?.(files.length, inEnv(built.routes, env));
      count += built.routes.length;
      if (count > limits.routesPerProject) break;
    }
    return files;
  }
}

/** Those of some routes or listeners that are in one of the `chosen` environments. */
function inEnv<T extends Route | Listener>(all: T[], chosen: string[] | undefined): T[] {
  return chosen ? all.filter(({ env }) => !env || env.some((name) => chosen.includes(name))) : all;
}
