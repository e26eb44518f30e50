import type { FastifyInstance, FastifyReply, FastifyRequest, RouteOptions } from 'fastify';
import type { Callback, Steps, Verb } from '../shared/callback.js';
import type { Check } from '../shared/exchange.js';
import { routing } from '../shared/routing/checks.js';
import { services, type Options, type Services } from '../shared/routing/setup.js';
import { wrongMethod } from '../shared/routing/wrong-method.js';
import { addStrategy, createReferee, type Referee } from './referee.js';

/** A Fastify instance, whatever its server, logger and type provider. */
export interface App {
  hasConstraintStrategy(name: string): boolean;
}

interface RouteSettings {
  /** A route with checks, or an `ordered` one, answers only where no route before it matches. */
  config?: { checks?: Callback[]; ordered?: true };
  preHandler?: Steps[];
}

/** A Fastify instance that takes handlers whatever type they declare for `request`. */
interface Routes extends Record<
  Verb,
  (path: string, ...rest: [Callback] | [RouteSettings, Callback]) => unknown
> {
  route(route: RouteSettings & { method: string[]; url: string; handler: Callback }): unknown;
}

export interface Setup extends Services {
  app: Routes;
}

export function register(target: App, options: Options, files: ((setup: Setup) => void)[]): void {
  const app = target as FastifyInstance;
  const referee = createReferee(app);
  routing.ignoresCase = referee.ignoresCase;

  // A hook cannot be removed, so it is switched off for the app's later routes.
  let isOurs = true;
  app.addHook('onRoute', (route) => {
    if (isOurs) complete(app, route, referee);
  });
  try {
    const setup = { app: app as unknown as Routes, ...services(options) };
    for (const file of files) file(setup);
  } finally {
    isOurs = false;
  }
  if (options.methodNotAllowed) refuseOtherMethods(app, referee);
}

function complete(app: FastifyInstance, route: RouteOptions, referee: Referee): void {
  const { checks, ordered } = (route.config ?? {}) as NonNullable<RouteSettings['config']>;
  const entry = referee.add([route.method].flat(), route.url, (checks ?? []) as Check[]);
  if (Array.isArray(route.preHandler)) route.preHandler = route.preHandler.flat();
  const { names } = entry;
  let first: RouteOptions['onRequest'];
  if (checks ?? ordered) {
    addStrategy(app);
    const accepts = (raw: FastifyRequest['raw']): boolean => referee.winner(raw)?.entry === entry;
    route.constraints = { ...route.constraints, docroute: { accepts, toJSON: () => entry.order } };
    first = (request, _reply, done) => {
      const { params, error } = referee.winner(request.raw) ?? {};
      for (const name of names) Reflect.deleteProperty(request.params as object, name);
      Object.assign(request.params as object, params);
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

/** Wildcards are tried last, so this gets only the requests that no route takes. */
function refuseOtherMethods(app: FastifyInstance, referee: Referee): void {
  const wrongFor = (raw: FastifyRequest['raw']): ReturnType<typeof wrongMethod> =>
    wrongMethod(raw.method ?? '', referee.methodsServing(raw));
  const refuse = (request: FastifyRequest, reply: FastifyReply): void => {
    const { status = 405, allow = '' } = wrongFor(request.raw) ?? {};
    void reply.code(status).header('Allow', allow).send();
  };
  addStrategy(app);
  const constraints = {
    docroute: {
      accepts: (raw: FastifyRequest['raw']) => wrongFor(raw) !== undefined,
      toJSON: () => 405,
    },
  };
  const method = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];
  for (const url of ['/', '/*'])
    app.route({ method, url, constraints, onRequest: refuse, handler: refuse });
}
