import type { Topic } from '../cache/ledger.js';
import { arrange } from '../matching/arrange.js';
import { limits } from '../model/limits.js';
import { Problems, type Place } from '../model/problem.js';
import type { Listener, Route, RouteTable } from '../model/route.js';
import type { TableSettings } from '../model/settings.js';
import { indexMiddleware } from '../symbols/named-exports.js';
import type { TrackedSources } from '../symbols/tracking.js';
import { withUsesReported, type TagRegistry } from '../tags/registry.js';
import { digestOfData } from '../text/hash.js';
import type { Context } from './context.js';
import { FileBuilder, type FileRoutes } from './file-routes.js';
import { checkGroups } from './layers/class-scopes.js';
import { Offers } from './offers/offers.js';

/** Hears how many files are done, and the routes of the last one. */
type OnFile = (done: number, routes: readonly Route[]) => void;

/**
 * Builds one run's route table. Each file's routes are an answer in the sources' ledger, so a file is
 * built only where something that it read has changed.
 */
export class TableBuilder {
  readonly #shared: Omit<Context, 'problems'>;
  readonly #config: Topic<string>;
  readonly #built: Topic<FileRoutes>;
  readonly #offers: Offers;

  constructor(
    private readonly settings: TableSettings,
    given: TagRegistry,
    private readonly sources: TrackedSources,
  ) {
    const { ledger } = sources;
    const { registry, outline } = withUsesReported(given, () => ledger.volatile());
    // `env` only chooses among the routes that have been built.
    this.#config = ledger.fact('config', () =>
      digestOfData([{ ...settings, env: undefined }, outline, sources.outFile]),
    );
    const places = ledger.fact('place in config', (words) =>
      JSON.stringify(settings.placeInConfig(...words.split('\0'))),
    );
    const placeInConfig = (...words: string[]): Place => {
      ledger.digestOf(places, words.join('\0'));
      return settings.placeInConfig(...words);
    };
    this.#built = ledger.derived('routes', (file) => this.#builderOf(file).build());
    this.#offers = new Offers(sources, (file) => this.#builderOf(file).offers());
    this.#shared = {
      settings: { ...settings, placeInConfig },
      registry,
      sources,
      middlewareExports: indexMiddleware(sources, ledger),
      ...this.#offers.lookups,
      parsedPaths: new Map(),
    };
  }

  /** What is wrong goes to `problems`. The arguments' contracts are still to be completed from their types. */
  build(problems: Problems, onProgress?: OnFile): Omit<RouteTable, 'types' | 'importsHttp'> {
    const { settings, sources } = this;
    let files = this.#buildFiles(onProgress);
    if (
      this.#offers.widenTo([...files].flatMap(([file, built]) => (built.hasOffers ? file : [])))
    ) {
      sources.ledger.begin();
      // The first round's questions are not in the second's record.
      sources.ledger.volatile();
      files = this.#buildFiles(onProgress);
    }
    checkGroups({ ...this.#shared, problems });
    this.#offers.check(problems);

    const chosen = settings.env;
    const isChosen = ({ env }: Route | Listener): boolean =>
      !chosen || !env || env.some((name) => chosen.includes(name));
    const routes: Route[] = [];
    const listeners: Listener[] = [];
    const editions = new Map<string, string>();
    let [count, readsCurrentRoute] = [0, false];
    for (const [file, built] of files) {
      problems.absorb(built.problems);
      editions.set(file, sources.ledger.digestOf(this.#built, file));
      for (const route of built.routes) if (isChosen(route)) routes.push(route);
      for (const listener of built.listeners) if (isChosen(listener)) listeners.push(listener);
      count += built.routes.length;
      readsCurrentRoute ||= built.readsCurrentRoute;
    }
    const isTooLarge = count > limits.routesPerProject;
    if (isTooLarge) {
      problems.error(
        'limit',
        { file: sources.controllers[files.size - 1] },
        'With this file the project has more than 500,000 routes, which is the limit.',
        'Use parameters in place of some routes.',
      );
    }
    return {
      ...arrange(isTooLarge ? [] : routes, chosen !== undefined, problems),
      listeners,
      editions,
      readsCurrentRoute:
        readsCurrentRoute ||
        sources.middleware.some((file) => sources.read(file).readsCurrentRoute),
    };
  }

  #builderOf(file: string): FileBuilder {
    this.sources.ledger.digestOf(this.#config);
    return new FileBuilder(file, { ...this.#shared, problems: new Problems() });
  }

  /** Stops at the file with which the project passes its limit. */
  #buildFiles(onProgress?: OnFile): Map<string, FileRoutes> {
    const { sources } = this;
    sources.ledger.digestOf(this.#config);
    // A middleware file that does not parse is reported whether or not a route names it.
    this.#shared.middlewareExports.keys();
    this.#offers.gather();
    const files = new Map<string, FileRoutes>();
    let count = 0;
    for (const file of sources.controllers) {
      const built = sources.ledger.ask(this.#built, file);
      files.set(file, built);
      onProgress?.(files.size, built.routes);
      count += built.routes.length;
      if (count > limits.routesPerProject) break;
    }
    return files;
  }
}
