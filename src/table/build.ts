import { groupBy } from '../model/collections.js';
import { editsOf, overlay, valueOf, valuesOf, type Layer } from '../model/layer.js';
import { limits } from '../model/limits.js';
import type { Listener, Route, RouteTable } from '../model/route.js';
import type { Member } from '../model/source.js';
import { arrange } from '../model/table.js';
import { Audit } from './audit.js';
import { Callables } from './callables.js';
import { Calls } from './calls.js';
import type { Context } from './context.js';
import { controllersIn } from './controllers.js';
import { Documents } from './documents.js';
import { draftController, type DraftedController, type DraftedHandler } from './drafting.js';
import { MiddlewareResolver } from './middleware.js';
import { RouteMaker } from './routes.js';
import { Scopes, type ClassScope } from './scopes.js';
import { envOf, expandAny } from './values.js';

/** Builds the route table from the scanned files. What is wrong goes to `context.problems`. */
export function buildTable(context: Context): RouteTable {
  return new TableBuilder(context).build();
}

class TableBuilder {
  readonly #documents: Documents;
  readonly #middleware: MiddlewareResolver;
  readonly #calls: Calls;
  readonly #maker: RouteMaker;
  readonly #scopes: Scopes;
  readonly #audit: Audit;
  #controllers: DraftedController[] = [];
  readonly #routed = new Set<Member>();
  readonly #routes: Route[] = [];
  readonly #listeners: Listener[] = [];

  constructor(private readonly context: Context) {
    let byName: Map<string, DraftedController[]> | undefined;
    this.#documents = new Documents(context);
    this.#middleware = new MiddlewareResolver(
      new Callables(context, ({ declaration }) => this.#routed.has(declaration)),
      context,
    );
    this.#calls = new Calls(this.#middleware, this.#documents, context);
    this.#maker = new RouteMaker(this.#middleware, this.#calls, context);
    this.#scopes = new Scopes(
      () =>
        (byName ??= groupBy(
          this.#controllers.filter(({ holder }) => holder),
          ({ controller }) => controller.name,
        )),
      context,
    );
    this.#audit = new Audit(this.#documents, this.#middleware, context);
  }

  build(): RouteTable {
    const { sources, settings, problems } = this.context;
    this.#controllers = sources.controllers.flatMap((file) => this.#draft(file));
    for (const { handlers } of this.#controllers) {
      for (const handler of handlers) {
        if (handler.routing) this.#routed.add(handler.current.member);
        this.#calls.addFinders(handler);
      }
    }

    // Ancestors outside --path are checked too, since their tags count.
    const files = new Set(sources.controllers);
    const ancestors = new Set<string>();
    for (const controller of this.#controllers) {
      if (!this.#serve(controller)) continue;
      for (const { file } of controller.holder?.lineage.chain ?? [])
        if (!files.has(file)) ancestors.add(file);
      if (this.#routes.length <= limits.routesPerProject) continue;
      problems.error(
        'limit',
        { file: controller.controller.file },
        'With this file the project has more than 500,000 routes, which is the limit.',
        'Use parameters in place of some routes.',
      );
      return { routes: [], forms: [], listeners: [], readsCurrentRoute: false };
    }
    for (const file of files) this.#audit.rest(file, sources.glance(file));
    for (const file of ancestors) {
      const module = sources.read(file);
      const declarations = module.declarations
        .filter(({ kind }) => kind === 'class')
        .map((declaration) => ({ ...declaration, abstract: true as const }));
      this.#audit.rest(file, { ...module, declarations });
    }

    const chosen = settings.env;
    const isChosen = ({ env }: Route | Listener): boolean =>
      !chosen || !env || env.some((name) => chosen.includes(name));
    const named = new Set(
      this.#routes
        .flatMap((route) => route.middleware.map(({ callable }) => callable.import))
        .flatMap((source) => (source.package ? [] : source.from)),
    );
    return {
      ...arrange(this.#routes.filter(isChosen), chosen !== undefined, problems),
      listeners: this.#listeners.filter(isChosen),
      readsCurrentRoute: [...files, ...sources.middleware, ...named].some(
        (file) => sources.glance(file).readsCurrentRoute,
      ),
    };
  }

  #draft(file: string): DraftedController[] {
    const { sources } = this.context;
    // A route.ini can make routes in a file that has no tags, as with conventions.
    const visitors: never[] = [];
    for (const { file: ini, doc } of sources.glance(file).skipped ? sources.folderDocs(file) : []) {
      this.#documents.layer({ file: ini, name: '', docs: [doc] }, 'class', '', visitors);
    }
    const module = visitors.length > 0 ? sources.read(file) : sources.glance(file);
    const { anyMethods } = this.context.settings;
    return controllersIn(file, module, this.#documents, this.context).map((source) => {
      const drafted = draftController(source, this.#documents, this.context);
      for (const layer of drafted.layers) {
        for (const part of [layer, ...layer.groups, ...layer.routes])
          part.edits = expandAny(part.edits, anyMethods);
      }
      return drafted;
    });
  }

  /** Adds a controller's routes and listeners. Returns whether it has any. */
  #serve(source: DraftedController): boolean {
    const { problems } = this.context;
    const has = (handler: DraftedHandler, field: string): boolean =>
      handler.layers.some(({ edits }) => edits.some((edit) => edit.field === field));
    const active = source.handlers.filter(
      (handler) => handler.routing || has(handler, 'events') || has(handler, 'finds'),
    );
    const gap = source.holder?.lineage.gap;
    const isTagged = (layer: Layer): boolean =>
      layer.groups.length + layer.routes.length > 0 || editsOf(layer.edits, 'prefix').length > 0;
    if (
      gap &&
      (active.length > 0 ||
        gap.code === 'cycle' ||
        source.layers.slice(source.outer.length).some(isTagged))
    )
      problems.add(gap);
    else if (gap?.severity === 'error') problems.add({ ...gap, severity: 'warning' });
    if (active.length === 0) return false;

    const scopes = this.#scopes.of(source);
    const classProse = this.#documents.firstSentence(source.own.slice(-1), 'class');
    source.controller.description = valueOf(scopes[0]?.scope ?? {}, 'description') ?? classProse;
    const first = this.#routes.length;
    for (const handler of active) {
      const prose =
        this.#documents.firstSentence(handler.history, 'function') ??
        (handler.isWholeClass ? classProse : undefined);
      const routes = handler.routing ? this.#maker.routesOf(source, handler, scopes, prose) : [];
      for (const route of routes) this.#routes.push(route);
      if (has(handler, 'events')) this.#listen(source, handler, scopes[0], prose);
      // Middleware on a mere listener or finder would never run, so it is left for the audit to report.
      if (handler.routing || !has(handler, 'middleware'))
        this.#audit.used(handler.history, 'function', source, routes);
    }
    for (const { scope } of scopes)
      if (scope.middleware) this.#middleware.check(scope.middleware, source);
    this.#audit.used([...source.outer, ...source.own], 'class', source, this.#routes.slice(first));
    return true;
  }

  #listen(
    source: DraftedController,
    handler: DraftedHandler,
    outer: ClassScope | undefined,
    prose: string | undefined,
  ): void {
    const { problems } = this.context;
    const inherited = { env: outer?.scope.env };
    const scope = handler.layers.reduce<ClassScope['scope']>(
      (sofar, { edits }) => overlay(sofar, edits, problems),
      inherited,
    );
    const env = problems.attempt(scope.events?.[0]?.place, () => envOf(scope));
    for (const event of new Set(valuesOf(scope, 'events'))) {
      this.#listeners.push({
        event,
        handler: handler.callable,
        controller: source.controller,
        description: valueOf(scope, 'description') ?? prose,
        env,
      });
    }
  }
}
