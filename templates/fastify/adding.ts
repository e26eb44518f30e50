import type { FastifyInstance, RouteOptions } from 'fastify';
import type { Callback, Steps } from '../shared/callback.js';
import type { Check } from '../shared/exchange.js';
import type { Explain } from '../shared/failures/problems.js';
import { failureHandler } from './failures.js';
import { addFirstHook } from './internals.js';
import { addStrategy, type Raw, type Referee } from './referee.js';

export interface RouteSettings {
  /** A route with checks, or an `ordered` one, answers only where no route before it matches. */
  config?: { checks?: Callback[]; ordered?: true; [own: string]: unknown };
  onRequest?: Steps[];
  preHandler?: Steps[];
  bodyLimit?: number;
  [option: string]: unknown;
}

export interface HeldRoute extends RouteSettings {
  method: string | string[];
  url: string;
  handler: Callback;
}

const ROUTE_ENTRY = Symbol('docroute');

/** Makes the function that adds a generated route to the app. */
export function routeAdder(
  app: FastifyInstance,
  referee: Referee,
  explain: Explain | undefined,
): (route: HeldRoute) => void {
  // The route is completed after the app's own hooks, which may replace any of its options.
  let current: RouteSettings['config'];
  app.addHook('onRoute', (route) => {
    if (current) complete(app, route, referee, current);
  });
  let namesParams = false;

  return ({ config: { checks, ordered, ...config } = {}, ...route }) => {
    if (checks && !namesParams) nameParamsFirst(app, referee);
    if (checks) namesParams = true;
    for (const method of [route.method].flat())
      if (app.supportedMethods?.includes(method) === false)
        app.addHttpMethod(method, { hasBody: true });
    // A factory may return several hooks. The copy also keeps a plugin from adding to a shared list.
    for (const [name, hooks] of Object.entries(route))
      if (/^(?:on|pre)[A-Z]/.test(name) && Array.isArray(hooks)) route[name] = hooks.flat(2);
    // A step may need a hook of its own, as the one that reads an upload does.
    for (const step of route.preHandler ?? [])
      if ('preParsing' in step)
        route['preParsing'] = [route['preParsing'] ?? [], step.preParsing].flat();
    if (explain) route['errorHandler'] = failureHandler(explain, route['errorHandler']);
    current = { ...(checks && { checks }), ...(ordered && { ordered }) };
    try {
      app.route({ ...route, config } as unknown as RouteOptions);
    } finally {
      current = undefined;
    }
  };
}

/** The app's own onRequest hooks run before a route's, and a guard there needs the declared names. */
function nameParamsFirst(app: FastifyInstance, referee: Referee): void {
  addFirstHook(app, (request, _reply, done) => {
    const verdict = referee.known(request.raw);
    if (verdict && Reflect.get(request.routeOptions.config, ROUTE_ENTRY) === verdict.entry)
      Object.assign(request.params as object, verdict.params);
    done();
  });
}

function complete(
  app: FastifyInstance,
  route: RouteOptions,
  referee: Referee,
  { checks, ordered }: NonNullable<RouteSettings['config']>,
): void {
  const entry = referee.add([route.method].flat(), route.url, (checks ?? []) as Check[]);
  const { names } = entry;
  let first: RouteOptions['onRequest'];
  if (checks ?? ordered) {
    addStrategy(app);
    const accepts = (raw: Raw): boolean => referee.winner(raw)?.entry === entry;
    route.constraints = { ...route.constraints, docroute: { accepts, toJSON: () => entry.order } };
    route.config = Object.assign({ ...route.config }, { [ROUTE_ENTRY]: entry });
    first = (request, _reply, done) => {
      const { params = {}, error } = referee.winner(request.raw) ?? {};
      // The app's hooks have seen both names of a parameter, and may have changed its value.
      for (const name of names)
        if (!(name in params)) Reflect.deleteProperty(request.params as object, name);
      done(error);
    };
  } else if (names.length > 0) {
    // Fastify matches /users/ to /users/:id, with an empty id.
    first = (request, reply, done) => {
      if (names.some((name) => (request.params as Record<string, string>)[name] === ''))
        reply.callNotFound();
      else done();
    };
  }
  if (first) route.onRequest = [first, route.onRequest ?? []].flat();
}
