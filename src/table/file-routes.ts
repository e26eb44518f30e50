import { remember, unique } from '../base/collections.js';
import { overlay, valueOf, valuesOf, type Layer, type Scope } from '../model/layer.js';
import { limits } from '../model/limits.js';
import type { Collected } from '../model/problem.js';
import type { Listener, Route } from '../model/route.js';
import type { Member } from '../model/source.js';
import { nameOf, type Declared } from '../symbols/lookup.js';
import type { Visitor } from '../tags/draft.js';
import { Audit } from './audit/comment-audit.js';
import { checkLeftovers } from './audit/leftovers/index.js';
import type { Context } from './context.js';
import { RouteMaker } from './handler-routes.js';
import { Scopes, type ScopesOf } from './layers/class-scopes.js';
import { CommentReadings } from './layers/comment-readings.js';
import { draftController, type DraftedController } from './layers/drafting.js';
import { controllersIn } from './layers/find-controllers.js';
import { sets, type DraftedHandler, type Finder, type Provider } from './layers/handlers.js';
import { envOf } from './layers/merged-settings.js';
import { classBinds, findersOf } from './providers/finders.js';
import { providersDeclaredBy } from './providers/providers.js';
import { NotesReader } from './results/notes-reader.js';
import { Calls } from './wiring/calls/handler-calls.js';
import { MiddlewareResolver } from './wiring/middleware.js';
import { NameLookup } from './wiring/name-lookup.js';

/** The `@provides` and `@bind` functions of one file, which the routes of any file may use. */
export interface FileProvidersAndFinders {
  finders: Finder[];
  providers: Provider[];
  problems?: Collected;
}

/** What one scanned file adds to the table, as plain data. */
export interface FileRoutes {
  routes: Route[];
  listeners: Listener[];
  hasProvidersOrFinders: boolean;
  problems: Collected | undefined;
  readsCurrentRoute: boolean;
}

/** The fields that give a function a use although it has no route. */
const WITHOUT_A_ROUTE = ['events', 'finds', 'provides'] as const;

function hasPrefix({ groups, routes, edits }: Layer): boolean {
  return groups.length + routes.length > 0 || edits.some(({ field }) => field === 'prefix');
}

/** Builds the routes of one file. It is dropped after that file, and all of its working data with it. */
export class FileBuilder {
  readonly #readings: CommentReadings;
  readonly #middleware: MiddlewareResolver;
  readonly #calls: Calls;
  readonly #audit: Audit;
  readonly #drafts = new Map<string, DraftedController[]>();
  readonly #routed = new Set<Member>();

  constructor(
    private readonly file: string,
    private readonly context: Context,
  ) {
    context.sources.current = file;
    this.#readings = new CommentReadings(context);
    this.#middleware = new MiddlewareResolver(
      new NameLookup(context, (declared) => this.#isHandler(declared)),
      context,
    );
    this.#calls = new Calls(this.#middleware, context);
    this.#audit = new Audit(this.#readings, this.#middleware, context);
  }

  providersAndFinders(): FileProvidersAndFinders {
    const { file, context } = this;
    const drafts = this.#draftsIn(file);
    const providers = drafts.flatMap(providersDeclaredBy);
    // A controller's problems are reported when its routes are built. A middleware file has no
    // routes, so its problems are reported here.
    return context.sources.isScanned(file)
      ? { finders: drafts.flatMap((source) => findersOf(source, context)), providers }
      : { finders: [], providers, problems: context.problems.collected() };
  }

  build(): FileRoutes {
    const { file, context } = this;
    const { sources, problems } = context;
    const drafts = this.#draftsIn(file);
    const built: FileRoutes = {
      routes: [],
      listeners: [],
      hasProvidersOrFinders: false,
      problems: undefined,
      readsCurrentRoute: false,
    };
    for (const each of drafts)
      if (findersOf(each, context).length + providersDeclaredBy(each).length > 0)
        built.hasProvidersOrFinders = true;
    const notesReader = context.settings.readsResults
      ? new NotesReader(this.#middleware, this.#readings, context)
      : undefined;
    const maker = new RouteMaker(this.#middleware, this.#calls, notesReader, context);
    const scopes = new Scopes((name) => this.#controllersNamed(name), context);
    const others = new Set<string>();
    for (const controller of drafts) {
      if (!this.#serve(controller, maker, scopes, built)) continue;
      for (const link of controller.holder?.lineage.chain ?? []) others.add(link.file);
    }
    this.#audit.rest(file, sources.glance(file));
    for (const ancestor of others)
      if (ancestor !== file) this.#audit.ancestors(ancestor, sources.read(ancestor));

    others.add(file);
    for (const { middleware } of built.routes) {
      for (const { callable } of middleware)
        if (!callable.import.package) others.add(callable.import.from);
    }
    built.readsCurrentRoute = [...others].some((other) => sources.glance(other).readsCurrentRoute);
    built.problems = problems.collected();
    return built;
  }

  #draftsIn(file: string): DraftedController[] {
    return remember(this.#drafts, file, () => {
      const { sources } = this.context;
      // A route.ini can make routes in a file that has no tags, as with conventions.
      const visitors: Visitor[] = [];
      for (const { file: ini, doc } of sources.glance(file).skipped
        ? sources.folderDocs(file)
        : []) {
        this.#readings.layer({ file: ini, name: '', docs: [doc] }, 'class', '', visitors);
      }
      const module = visitors.length > 0 ? sources.read(file) : sources.glance(file);
      const drafts = controllersIn(file, module, this.#readings, this.context).map((source) =>
        draftController(source, this.#readings, this.context),
      );
      for (const { handlers } of drafts)
        for (const { routing, current } of handlers) if (routing) this.#routed.add(current.member);
      return drafts;
    });
  }

  #isHandler({ file, declaration }: Declared): boolean {
    if (declaration.docs.length > 0) this.#draftsIn(file);
    return this.#routed.has(declaration);
  }

  #controllersNamed(name: string): DraftedController[] {
    const { sources } = this.context;
    const files = unique([...sources.filesDeclaring(name), ...sources.filesDeclaring('')]).sort();
    const isNamed = ({ controller, holder }: DraftedController): boolean =>
      holder !== undefined &&
      (controller.name === name || nameOf(holder.lineage.chain.at(-1)!) === name);
    const found = files.flatMap((file) => this.#draftsIn(file).filter(isNamed));
    for (const parent of found) this.#audit.used(parent.own, 'class', parent, []);
    return found;
  }

  /** Adds a controller's routes and listeners. Returns whether it has any. */
  #serve(
    source: DraftedController,
    maker: RouteMaker,
    allScopes: Scopes,
    built: FileRoutes,
  ): boolean {
    const { problems } = this.context;
    const active = source.handlers.filter(
      (handler) => handler.routing ?? WITHOUT_A_ROUTE.some((field) => sets(handler, field)),
    );
    const gap = source.holder?.lineage.gap;
    const isController =
      active.length > 0 || source.layers.slice(source.outer.length).some(hasPrefix);
    if (gap) {
      if (isController || gap.code === 'cycle') problems.add(gap);
      else if (gap.severity === 'error') problems.add({ ...gap, severity: 'warning' });
    }
    if (active.length === 0 && classBinds(source).length === 0) {
      if (isController) checkLeftovers(source, [], this.context);
      return false;
    }

    const scopesOf: ScopesOf = (group) => allScopes.of(source, group);
    const scopes = scopesOf();
    const inherited = scopes[0]?.scope ?? {};
    const classProse = this.#readings.firstSentence(source.own.slice(-1), 'class');
    source.controller.description = valueOf(inherited.description) ?? classProse;
    const first = built.routes.length;
    for (const handler of active) {
      if (built.routes.length > limits.routesPerProject) break;
      const prose =
        this.#readings.firstSentence(handler.history, 'function') ??
        (handler.isWholeClass ? classProse : undefined);
      const routes = handler.routing ? maker.routesOf(source, handler, scopesOf, prose) : [];
      for (const route of routes) built.routes.push(route);
      if (sets(handler, 'events'))
        built.listeners.push(...this.#listenersOf(source, handler, inherited, prose));
      // Middleware on a mere listener, finder or provider would never run, so it is left for the audit to report.
      if (handler.routing || !sets(handler, 'middleware'))
        this.#audit.used(handler.history, 'function', source, routes);
    }
    for (const { scope } of scopes)
      if (scope.middleware) this.#middleware.check(scope.middleware, source);
    const routes = built.routes.slice(first);
    this.#audit.used([...source.outer, ...source.own], 'class', source, routes);
    checkLeftovers(source, routes, this.context);
    return true;
  }

  #listenersOf(
    { controller }: DraftedController,
    handler: DraftedHandler,
    inherited: Scope,
    prose: string | undefined,
  ): Listener[] {
    const { problems } = this.context;
    const scope = handler.layers.reduce<Scope>(
      (sofar, { edits }) => overlay(sofar, edits, problems),
      { env: inherited.env },
    );
    const env = problems.attempt(scope.events?.[0]?.place, () => envOf(scope));
    const description = valueOf(scope.description) ?? prose;
    return [...new Set(valuesOf(scope.events))].map((event) => ({
      event,
      handler: handler.callable,
      controller,
      description,
      env,
    }));
  }
}
