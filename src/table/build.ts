import { unique } from '../base/collections.js';
import { arrange } from '../matching/arrange.js';
import { limits } from '../model/limits.js';
import { formatPlace, hasErrors, Problems } from '../model/problem.js';
import type { Finder, Listener, Route, RouteTable } from '../model/route.js';
import type { TableSettings } from '../model/settings.js';
import type { SourceModule, Sources } from '../model/source.js';
import { indexMiddleware } from '../symbols/named-exports.js';
import { TrackedSources } from '../symbols/tracking.js';
import type { TagRegistry } from '../tags/registry.js';
import type { Context } from './context.js';
import { FileBuilder, type FileRoutes } from './file-routes.js';
import { checkGroups } from './layers/class-scopes.js';
import { byToken } from './wiring/calls/providers.js';

type Shared = Omit<Context, 'problems'>;

/** Hears how many files are done, and the routes of the last one. */
type OnFile = (done: number, routes: readonly Route[]) => void;

/** Builds route tables. When it is used again, as in a watch, it builds only the files that changed. */
export class TableBuilder {
  #shared: Shared | undefined;
  /** What is wrong with the providers, which are found once for all builds that share them. */
  #providerProblems = new Problems();
  #files = new Map<string, FileRoutes & { module: SourceModule }>();

  constructor(
    private readonly settings: TableSettings,
    private readonly registry: TagRegistry,
  ) {}

  /** Asks of `sources` what the last build did. Returns whether that build's work can be kept. */
  resume(sources: Sources): boolean {
    return this.#shared?.sources.moveTo(sources) ?? true;
  }

  forget(): void {
    this.#shared = undefined;
  }

  /**
   * After the first build, call `resume` or `forget` first. What is wrong goes to `problems`. The
   * arguments' contracts are still to be completed from their types.
   */
  build(
    sources: Sources,
    problems: Problems,
    onProgress: OnFile,
  ): Omit<RouteTable, 'types' | 'importsHttp'> {
    const { settings } = this;
    const shared = (this.#shared ??= this.#startAfresh(sources));
    checkGroups({ ...shared, problems });
    problems.absorb(this.#providerProblems);

    let files = this.#buildFiles(sources, shared, onProgress);
    const finders = byParameter(
      files.flatMap((file) => file.finders),
      problems,
    );
    if (signatureOf(finders) !== signatureOf(shared.finders)) {
      shared.finders = finders;
      this.#files.clear();
      files = this.#buildFiles(sources, shared, onProgress);
    }

    const routes: Route[] = [];
    const chosen = settings.env;
    const isChosen = ({ env }: Route | Listener): boolean =>
      !chosen || !env || env.some((name) => chosen.includes(name));
    for (const file of files) {
      problems.absorb(file.problems);
      for (const route of file.routes) if (isChosen(route)) routes.push(route);
    }
    const isTooLarge =
      files.reduce((count, file) => count + file.routes.length, 0) > limits.routesPerProject;
    if (isTooLarge) {
      const place = { file: sources.controllers[files.length - 1] };
      problems.error(
        'limit',
        place,
        'With this file the project has more than 500,000 routes, which is the limit.',
        'Use parameters in place of some routes.',
      );
    }
    // A file that failed to load is not among the answers that are checked.
    if (hasErrors(problems.list())) this.forget();
    return {
      ...arrange(isTooLarge ? [] : routes, chosen !== undefined, problems),
      listeners: files.flatMap(({ listeners }) => listeners).filter(isChosen),
      readsCurrentRoute:
        files.some((file) => file.readsCurrentRoute) ||
        sources.middleware.some((file) => sources.read(file).readsCurrentRoute),
    };
  }

  #startAfresh(sources: Sources): Shared {
    this.#files.clear();
    const tracked = new TrackedSources(sources);
    const { settings, registry } = this;
    const shared: Shared = {
      settings,
      registry,
      sources: tracked,
      middlewareExports: indexMiddleware(tracked),
      finders: new Map(),
      providers: new Map(),
      parsedPaths: new Map(),
    };
    this.#providerProblems = new Problems();
    shared.providers = findProviders({ ...shared, problems: this.#providerProblems });
    // Routes need the finders of all files. This guess at them saves building everything twice.
    const likely = sources.controllers.filter((file) => sources.glance(file).mentionsBind);
    const problems = new Problems();
    shared.finders = byParameter(
      likely.flatMap((file) => new FileBuilder(file, { ...shared, problems }).finders()),
      problems,
    );
    return shared;
  }

  /** Stops at the file with which the project passes its limit. */
  #buildFiles(sources: Sources, shared: Shared, onProgress: OnFile): FileRoutes[] {
    const before = this.#files;
    this.#files = new Map();
    let count = 0;
    for (const file of sources.controllers) {
      const module = sources.glance(file);
      let built = before.get(file);
      if (built?.module !== module || module.tagless)
        built = {
          ...new FileBuilder(file, { ...shared, problems: new Problems() }).build(),
          module,
        };
      this.#files.set(file, built);
      onProgress(this.#files.size, built.routes);
      count += built.routes.length;
      if (count > limits.routesPerProject) break;
    }
    return [...this.#files.values()];
  }
}

/** The `@provides` functions among the controllers and the middleware. An edit to one of their files rebuilds all. */
function findProviders(context: Context): Context['providers'] {
  const { sources, problems } = context;
  const files = sources.ask('providers', (all) =>
    unique([...all.controllers, ...all.middleware])
      .filter((file) => all.glance(file).mentionsProvides)
      .join('\0'),
  );
  const found = (files === '' ? [] : files.split('\0')).flatMap((file) => {
    sources.current = undefined;
    sources.read(file);
    // A controller's file reports its own problems when it is built.
    const own = sources.isScanned(file) ? new Problems() : problems;
    return new FileBuilder(file, { ...context, problems: own }).providers();
  });
  return byToken(found, problems);
}

function byParameter(finders: Finder[], problems: Problems): Map<string, Finder> {
  const found = new Map<string, Finder>();
  for (const finder of finders) {
    const first = found.get(finder.parameter);
    if (!first) found.set(finder.parameter, finder);
    else if (formatPlace(first.place) !== formatPlace(finder.place)) {
      problems.error(
        'duplicate-finder',
        finder.place,
        `{${finder.parameter}} already has a finder at ${formatPlace(first.place)}.`,
        'Remove one, or rename the parameter.',
      );
    }
  }
  return found;
}

function signatureOf(finders: ReadonlyMap<string, Finder>): string {
  return JSON.stringify(
    [...finders.values()].map(({ parameter, callable, contract }) => [
      parameter,
      callable,
      contract,
    ]),
  );
}
