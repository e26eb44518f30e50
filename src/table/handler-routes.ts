import { remember } from '../base/collections.js';
import type { Field } from '../model/fields.js';
import {
  editsOf,
  emptyLayer,
  overlay,
  valueOf,
  valuesOf,
  type Edit,
  type Layer,
  type Scope,
  type ScopedRoute,
} from '../model/layer.js';
import { checkRouteCount } from '../model/limits.js';
import { routeVariables } from '../model/listing.js';
import { HTTP_METHODS } from '../model/methods.js';
import type { Place } from '../model/problem.js';
import type { Callable, Route } from '../model/route.js';
import { suggest } from '../text/suggest.js';
import { checkAccess } from './audit/open-routes.js';
import { RequiredGuards } from './audit/required-guards.js';
import type { Context } from './context.js';
import { Addresses, type Piece } from './layers/addresses.js';
import { withBranch, type ClassScope, type ScopesOf } from './layers/class-scopes.js';
import type { DraftedController } from './layers/drafting.js';
import type { DraftedHandler } from './layers/handlers.js';
import {
  defaultsOf,
  envOf,
  expandAny,
  fileOf,
  metaOf,
  methodsOf,
} from './layers/merged-settings.js';
import { Versions } from './layers/versions.js';
import type { NotesReader } from './results/notes-reader.js';
import type { Calls } from './wiring/calls/handler-calls.js';
import type { MiddlewareResolver } from './wiring/middleware.js';
import { originOf } from './wiring/name-lookup.js';
import { checkWebSocket, isWebSocket, routeOptionsOf } from './wiring/route-options.js';

const FALLBACK_METHODS = HTTP_METHODS.filter((method) => method !== 'HEAD');
const NONE: never[] = [];

/** Turns a handler's layers into routes: one for each group, route tag, version and path. */
export class RouteMaker {
  readonly #addresses: Addresses;
  readonly #versions: Versions;
  readonly #required: RequiredGuards;
  readonly #files = new Map<object, string>();

  constructor(
    private readonly middleware: MiddlewareResolver,
    private readonly calls: Calls,
    private readonly notesReader: NotesReader | undefined,
    private readonly context: Context,
  ) {
    this.#versions = new Versions(context);
    this.#required = new RequiredGuards(middleware, context);
    this.#addresses = new Addresses(context.parsedPaths, context.problems);
  }

  routesOf(
    source: DraftedController,
    handler: DraftedHandler,
    scopesOf: ScopesOf,
    prose: string | undefined,
  ): Route[] {
    const { problems, settings } = this.context;
    const routing = handler.routing!;
    const classScopes = scopesOf();
    const made: ScopedRoute[] = [];
    const branches = branchesOf(routing);
    problems.attempt(branches[0]!.place, () => {
      checkRouteCount(classScopes.length * branches.length);
      for (const [index, plain] of classScopes.entries()) {
        for (const branch of branches) {
          const layers: Edit[][] = [];
          for (const layer of handler.layers)
            layers.push(...(layer === routing ? withBranch(layer, branch) : [layer.edits]));
          const group = lastEdit(layers, 'group') ?? plain.scope.group?.at(-1);
          const outer = group
            ? problems.attempt(group.place, () => scopesOf(group.value)[index])
            : plain;
          if (!outer) continue;
          let { scope } = outer;
          for (const edits of layers)
            scope = overlay(scope, expandAny(edits, settings.anyMethods), problems);
          // A route's own paths take the place of those from @uri.
          const own = editsOf(branch.edits, 'paths');
          const paths =
            own.length > 0 ? own : (scope.paths ?? [{ value: '', place: branch.place }]);
          problems.attempt(branch.place, () =>
            this.#add(made, { source, handler, outer, scope, paths, prose, place: branch.place }),
          );
          checkRouteCount(made.length);
        }
      }
      this.#checkPatterns(made, handler, classScopes);
      const sockets = made.filter(({ route }) => isWebSocket(route));
      for (const socket of sockets) checkWebSocket(socket, problems);
      if (made.length > 0) this.calls.attach(made, source, handler);
      for (const each of made) {
        if (settings.requiredGuards.length > 0) this.#required.check(each, source);
        else checkAccess(each, problems);
      }
      this.notesReader?.attach(made, source, handler);
    });
    return made.map(({ route }) => route);
  }

  #add(made: ScopedRoute[], site: RouteSource): void {
    const { source, handler, outer, scope, place } = site;
    const { settings, problems } = this.context;
    const inherited = outer.scope;
    const fallback = valueOf(scope.fallback) ?? false;
    const ownMethods = scope.methods !== inherited.methods;
    const methods =
      fallback && !ownMethods ? FALLBACK_METHODS : methodsOf(scope, settings.defaultMethods);
    const prefix = valueOf(scope.noPrefix)
      ? NONE
      : outer.chain.concat(scope.frontPrefix ?? NONE, scope.prefix ?? NONE);
    const ownText = (field: 'description' | 'summary'): string | undefined =>
      scope[field] !== inherited[field] || handler.isWholeClass ? valueOf(scope[field]) : undefined;
    const ownName = valueOf(scope.name);
    const name = ownName ?? (handler.isWholeClass ? undefined : handler.impliedName);
    const summary = ownText('summary');
    const description = ownText('description') ?? site.prose ?? summary;
    const file = remember(this.#files, scope.file ?? this, () => fileOf(scope, this.context));
    const when =
      scope.when?.flatMap(
        (edit) => problems.attempt(edit.place, () => this.#predicate(edit, source)) ?? [],
      ) ?? NONE;

    const options =
      scope.routeOptions &&
      routeOptionsOf(scope.routeOptions, source, this.middleware.references, problems);

    for (const version of this.#versions.of(scope)) {
      const edits =
        version.middleware.length > 0
          ? [...version.middleware, ...(scope.middleware ?? NONE)]
          : scope.middleware;
      const middleware = edits ? this.middleware.chain(edits, source, handler.name) : NONE;
      for (const path of site.paths) {
        for (const { segments, prefixLength, domain } of this.#addresses.of(
          version.pieces.concat(prefix),
          path,
          scope,
          inherited,
        )) {
          const route: Route = {
            methods,
            segments,
            prefixLength,
            name: fullName(name, scope, version.name, handler.isWholeClass),
            hasImpliedName: name !== ownName,
            action: handler.action,
            controller: source.controller,
            handler: handler.callable,
            middleware,
            call: undefined,
            status: valueOf(scope.status),
            env: scope.env && envOf(scope),
            file,
            description,
            summary,
            deprecated: valueOf(scope.deprecated) ?? false,
            domain,
            schemes: scope.schemes?.length ? valuesOf(scope.schemes) : undefined,
            port: valueOf(scope.port),
            when,
            priority: valueOf(scope.priority) ?? 0,
            fallback,
            defaults: defaultsOf(scope),
            meta: metaOf(scope, problems),
            options,
            place,
          };
          made.push({ route, scope });
        }
        checkRouteCount(made.length);
      }
    }
  }

  #predicate(edit: Edit<'when'>, source: DraftedController): Callable {
    const { value, place } = edit;
    const predicate = this.middleware.callable(value, originOf(edit, source), 'predicate');
    if (predicate.async || predicate.construct) {
      const why = predicate.async ? 'is async' : 'needs an instance of its class';
      this.context.problems.error(
        'invalid-tag',
        place,
        `The predicate ${value} ${why}, but routes are chosen before anything can be awaited or built.`,
        'Use a plain function or a static method, or make it middleware.',
      );
    }
    return predicate;
  }

  /** A pattern for a parameter that no route has is an error on a handler, and a warning on a class. */
  #checkPatterns(made: ScopedRoute[], handler: DraftedHandler, classScopes: ClassScope[]): void {
    const { problems } = this.context;
    for (const { route, scope } of made) {
      if (!scope.where) continue;
      const names = routeVariables(route).map(({ name }) => name);
      for (const edit of scope.where) {
        const key = edit.key!;
        problems.expect(edit.place, `where ${key}`, names.includes(key), () => {
          const isInherited = classScopes.some((outer) => outer.scope.where?.includes(edit));
          return {
            code: 'unknown-parameter',
            severity: isInherited ? 'warning' : 'error',
            message: `${isInherited ? 'No route under this tag has a' : `${handler.action} has no`} parameter {${key}}.`,
            hint: suggest(key, names, `Add {${key}} to the path, or remove the pattern.`),
          };
        });
      }
    }
  }
}

interface RouteSource {
  source: DraftedController;
  handler: DraftedHandler;
  outer: ClassScope;
  scope: Scope;
  paths: readonly Piece[];
  /** The first sentence of the handler's comment. */
  prose: string | undefined;
  place: Place;
}

/** A layer's route tags, and one more route for a `@uri` or `@fallback` that none of them uses. */
function branchesOf({ routes, edits }: Layer): Layer[] {
  const own = edits.find(
    ({ field }) => field === 'paths' || (field === 'fallback' && routes.length === 0),
  );
  const isUsed = (): boolean =>
    routes.some((route) => !route.edits.some(({ field }) => field === 'paths'));
  return own && !isUsed() ? [...routes, emptyLayer(own.place)] : routes;
}

function fullName(
  name: string | undefined,
  scope: Scope,
  version: string | undefined,
  prefixSuffices = false,
): string | undefined {
  if (name === undefined && !(prefixSuffices && scope.namePrefix)) return undefined;
  const prefixes = valuesOf(scope.namePrefix)?.map((prefix) => prefix.replace(/\.$/, '')) ?? NONE;
  return [version, ...prefixes, name].filter(Boolean).join('.');
}

function lastEdit<F extends Field>(layers: Edit[][], wanted: F): Edit<F> | undefined {
  let last: Edit | undefined;
  for (const edits of layers) for (const edit of edits) if (edit.field === wanted) last = edit;
  return last as Edit<F> | undefined;
}
