import type { Topic } from '../cache/ledger.js';
import { limits } from '../model/limits.js';
import { Problems, type Place } from '../model/problem.js';
import type { Route } from '../model/route.js';
import type { RouteTable } from '../model/table.js';
import type { TableSettings } from '../model/settings.js';
import { indexMiddleware } from '../symbols/named-exports.js';
import type { TrackedSources } from '../symbols/tracking.js';
import { withUsesReported, type TagRegistry } from '../tags/registry.js';
import { digestOfData } from '../text/hash.js';
import type { Context } from './context.js';
import { FileBuilder, type FileRoutes } from './file-routes.js';
import { checkGroups } from './layers/class-scopes.js';
import { Offers } from './offers/offers.js';
import { inEnv, summaryOf, type Section, type Summary } from './sections.js';

/** Hears how many files are done, and the routes of the last one if those are new. */
type OnFile = (done: number, routes: readonly Route[]) => void;

/** What the scanned files give, before it is put together as a table. */
export interface Built extends Pick<RouteTable, 'listeners' | 'readsCurrentRoute' | 'importsHttp'> {
  /** One for each file that has routes. */
  sections: Section[];
  /** `--env` has chosen the routes, so all of them are registered together. */
  envDecided: boolean;
}

interface BuiltFile {
  file: string;
  edition: string;
  summary: Summary;
}

/**
 * Builds one run's routes. Each file's routes are an answer in the sources' ledger, so a file is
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
  build(problems: Problems, onProgress?: OnFile): Built {
    const { settings, sources } = this;
    let files = this.#buildFiles(onProgress);
    const offering = files.filter(({ summary }) => summary.hasOffers).map(({ file }) => file);
    if (this.#offers.widenTo(offering)) {
      sources.ledger.begin();
      // The first round's questions are not in the second's record.
      sources.ledger.volatile();
      files = this.#buildFiles(onProgress);
    }
    checkGroups(this.#contextFor(problems));
    this.#offers.check(problems);

    const sections: Section[] = [];
    const listeners: Built['listeners'] = [];
    let [count, readsCurrentRoute] = [0, false];
    for (const { file, edition, summary } of files) {
      const { reach, requests } = summary;
      const open = (): Route[] => inEnv(sources.ledger.ask(this.#built, file).routes, settings.env);
      if (reach.paths.length + reach.fallbacks.length > 0)
        sections.push({ file, edition, reach, requests, open });
      for (const listener of summary.listeners) listeners.push(listener);
      problems.absorb(summary.problems);
      count += summary.count;
      readsCurrentRoute ||= summary.readsCurrentRoute;
    }
    const isTooLarge = count > limits.routesPerProject;
    if (isTooLarge) {
      problems.error(
        'limit',
        { file: sources.controllers[files.length - 1] },
        'With this file the project has more than 500,000 routes, which is the limit.',
        'Use parameters in place of some routes.',
      );
    }
    return {
      sections: isTooLarge ? [] : sections,
      envDecided: settings.env !== undefined,
      listeners,
      importsHttp: false,
      readsCurrentRoute:
        readsCurrentRoute ||
        sources.middleware.some((file) => sources.read(file).readsCurrentRoute),
    };
  }

  /** Spelled out, since V8 gives each spread with an added field a shape of its own, which slows all who read it. */
  #contextFor(problems: Problems): Context {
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
    this.sources.ledger.digestOf(this.#config);
    return new FileBuilder(file, this.#contextFor(new Problems()));
  }

  /** Stops at the file with which the project passes its limit. */
  #buildFiles(onProgress?: OnFile): BuiltFile[] {
    const { sources } = this;
    const { ledger } = sources;
    const { env } = this.settings;
    ledger.digestOf(this.#config);
    // A middleware file that does not parse is reported whether or not a route names it.
    this.#shared.middlewareExports.keys();
    this.#offers.gather();
    const summaries = ledger.shelf<Summary>('summaries');
    const files: BuiltFile[] = [];
    let count = 0;
    for (const file of sources.controllers) {
      const built = ledger.digestOf(this.#built, file);
      const edition = env ? `${built} ${env.join()}` : built;
      let fresh: Route[] = [];
      const summary = summaries.get(edition, () => {
        const all = ledger.ask(this.#built, file);
        fresh = inEnv(all.routes, env);
        return summaryOf(all, env);
      });
      files.push({ file, edition, summary });
      onProgress?.(files.length, fresh);
      count += summary.count;
      if (count > limits.routesPerProject) break;
    }
    return files;
  }
}
