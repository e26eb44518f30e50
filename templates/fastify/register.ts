import { METHODS } from 'node:http';
import type { FastifyInstance, FastifyReply, FastifyRequest, RouteOptions } from 'fastify';
import type { Callback, Steps, Verb } from './callbacks.js';
import { holding } from './holding.js';
import { settingsFrom, type Options, type Settings } from './options.js';
import { failureFor, PROBLEM_TYPE, wrongMethod, type Failure } from './problems.js';
import { constraint, hasSetting, keyOf, segmentsOf, type Raw } from './router.js';

/** A Fastify instance, whatever its server, logger and type provider. */
export type App = { hasConstraintStrategy(name: string): boolean };

/** A route with checks, or an `ordered` one, answers only where no route before it matches. */
export type Conditions = { checks?: Callback[] | undefined; ordered?: true | undefined };

type RouteSettings = { config?: Conditions & Record<string, unknown>; preHandler?: Steps[]; [option: string]: unknown };
type Route = RouteSettings & { method: string | string[]; url: string; handler: Callback };
type AddRoute = (path: string, ...rest: [Callback] | [RouteSettings, Callback]) => unknown;

export interface Setup {
  /** It takes handlers whatever type they declare for `request`. */
  app: Record<Verb, AddRoute> & { route(route: Route): unknown };
  options: Settings;
  instance: FastifyInstance;
  /** What a plugin may replace: the last change to each route, and the methods that serve a request's path. */
  hooks: { complete: (route: RouteOptions, conditions: Conditions) => void; methodsFor: (raw: Raw) => string[] };
}

export function register(target: App, given: Options, files: ((setup: Setup) => void)[]): void {
  const app = target as FastifyInstance;
  const options = settingsFrom(given, hasSetting(app, 'caseSensitive', false));
  const hooks = plainHooks(app);
  // A route is completed after the app's own onRoute hooks, which may replace any of its options.
  let complete: ((route: RouteOptions) => void) | undefined;
  app.addHook('onRoute', (route) => complete?.(route));
  const add = ({ config: { checks, ordered, ...config } = {}, ...route }: Route): void => {
    for (const method of [route.method].flat())
      if (app.supportedMethods?.includes(method) === false) app.addHttpMethod(method, { hasBody: true });
    // A factory may return several hooks. The copy also keeps a plugin from adding to a shared list.
    for (const [name, list] of Object.entries(route))
      if (/^(?:on|pre)[A-Z]/.test(name) && Array.isArray(list)) route[name] = list.flat(2);
    // A step may stand for a hook that has to come after all the app's, as `acceptBody` does.
    const last = route.preHandler?.flatMap((step) => ('preParsing' in step ? [step.preParsing] : [])) ?? [];
    if (last.length > 0) route.preHandler = route.preHandler!.filter((step) => !('preParsing' in step));
    complete = (added) => {
      if (last.length > 0) added.preParsing = [added.preParsing ?? [], last].flat() as never;
      hooks.complete(added, { checks, ordered });
    };
    try {
      app.route({ ...route, config, errorHandler: errorHandler(options, route['errorHandler']) } as never);
    } finally {
      complete = undefined;
    }
  };

  const held: Route[] = [];
  const release = (): void => held.splice(0).forEach(add);
  const route = (settings: Route): unknown => held.push(settings) && setup.app;
  const verbs: Record<string, unknown> = { route };
  for (const name of [...METHODS, 'ALL']) {
    const method = name === 'ALL' ? app.supportedMethods : name;
    verbs[name.toLowerCase()] = (url: string, own: RouteSettings | Callback, handler: Callback) =>
      route(typeof own === 'function' ? { method, url, handler: own } : { handler, ...own, method, url });
  }
  const setup: Setup = { app: holding(app, verbs, release) as never, options, instance: app, hooks };
  for (const file of files) file(setup);
  release();
  if (options.methodNotAllowed)
    refuseOtherMethods(app, (raw) => wrongMethod(raw.method!, hooks.methodsFor(raw), options));
}

/** For routes that Fastify's router can choose between by itself. */
function plainHooks(app: FastifyInstance): Setup['hooks'] {
  const routes: { methods: string[]; keys: string[] }[] = [];
  return {
    complete(route, { checks }) {
      if (checks) throw new Error(`The checks of ${route.url} need the plugin withConditions.`);
      routes.push({ methods: [route.method].flat(), keys: segmentsOf(app, route.url).map((each) => keyOf(app, each)) });
      refuseEmptyParams(route);
    },
    methodsFor(raw) {
      const sent = segmentsOf(app, raw.url).map((each) => keyOf(app, each));
      const fits = (key: string, at: number): boolean => (key.includes(':') ? sent[at] !== '' : key === sent[at]);
      return routes.flatMap(({ methods, keys }) => (keys.length === sent.length && keys.every(fits) ? methods : []));
    },
  };
}

/** Fastify matches /users/ to /users/:id, with an empty id. */
export function refuseEmptyParams(route: RouteOptions): void {
  const names = route.url.split('/').flatMap((segment) => /^:(\w+)$/.exec(segment)?.[1] ?? []);
  const hook: RouteOptions['onRequest'] = ({ params }, reply, done) =>
    names.some((name) => (params as Record<string, string>)[name] === '') ? reply.callNotFound() : done();
  if (names.length > 0) route.onRequest = [hook, route.onRequest ?? []].flat();
}

function sendFailure(reply: FastifyReply, { status, headers, text }: Failure): void {
  for (const [name, value] of headers) void reply.header(name, value);
  if (text) void reply.type(PROBLEM_TYPE);
  void reply.code(status).send(text);
}

/** What is not answered here goes to the route's `own` error handler, or else to the app's. */
function errorHandler(options: Options, own: unknown): RouteOptions['errorHandler'] {
  return function (error, request, reply): unknown {
    const failure = failureFor(error, request, options);
    if (failure) return sendFailure(reply, failure);
    // Fastify would send what is thrown here as a result, unless that is an Error.
    return typeof own === 'function' ? own.call(this, error, request, reply) : Promise.reject(error);
  };
}

/** Wildcards are tried last, so these get only the requests that no route takes. */
function refuseOtherMethods(app: FastifyInstance, failureOf: (raw: Raw) => Failure | undefined): void {
  const constraints = constraint(app, 405, (raw) => failureOf(raw) !== undefined);
  const refuse = (request: FastifyRequest, reply: FastifyReply): void => sendFailure(reply, failureOf(request.raw)!);
  const method = app.supportedMethods ?? ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];
  // These are no operations, so @fastify/swagger is told to leave them out.
  const schema = { hide: true } as object;
  for (const url of ['/', '/*']) app.route({ method, url, schema, constraints, onRequest: refuse, handler: refuse });
}
