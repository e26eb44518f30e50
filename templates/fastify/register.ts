import type {
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  HookHandlerDoneFunction,
  RouteOptions,
} from 'fastify';
import {
  andThen,
  isThenable,
  locatorOf,
  runTerminate,
  toError,
  type Callback,
  type Locate,
  type Steps,
  type Verb,
} from '../shared/handlers/calling.js';
import { routing, type Check } from '../shared/routing/checks.js';
import type { Answer } from '../shared/handlers/send.js';
import { services, wrongMethod, type Options, type Services } from '../shared/routing/setup.js';
import type { RequestPart } from '../shared/handlers/validate.js';
import { addStrategy, createReferee, type Referee } from './referee.js';

export type Incoming = FastifyRequest;

export type Exchange = [
  request: FastifyRequest,
  reply: FastifyReply,
  done?: HookHandlerDoneFunction,
];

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

/** Runs a hook so that it goes on exactly once, whether it calls `done` or returns a promise. */
export function deferred(locate: Locate): Callback {
  return (...[request, reply, done]: Exchange) => {
    const found = Promise.resolve().then(() => locate(request));
    // A handler that returns nothing will send later, which Fastify has to be told.
    if (!done) return found.then((handler) => handler(request, reply) ?? reply);
    let isDone = false;
    const next = (error?: Error): void => {
      if (!isDone) done(error);
      isDone = true;
    };
    found
      .then(async (hook) => {
        const result = hook(request, reply, next);
        if (!isThenable(result)) return;
        await result;
        if (hook.length < 3) next();
      })
      .catch((thrown: unknown) => next(toError(thrown)));
    return undefined;
  };
}

/** A middleware's method, called with further arguments. An async one gets no `done`. */
export function withArguments(middleware: Callback, ...extra: unknown[]): Callback {
  const locate = locatorOf(middleware);
  return deferred((incoming) =>
    andThen(locate(incoming), (method) =>
      method.constructor.name === 'AsyncFunction'
        ? (request: unknown, reply: unknown) => method(request, reply, ...extra)
        : (request: unknown, reply: unknown, done: unknown) =>
            method(request, reply, done, ...extra),
    ),
  );
}

export function check(test: Check): Callback {
  return test;
}

export function rest(name: string): Callback {
  return check((params) => {
    params[name] = params['*'] ?? '';
    delete params['*'];
    return true;
  });
}

export function step(
  work: (exchange: Exchange) => Answer | void | Promise<Answer | void>,
): Callback {
  return deferred(() => async (request, reply, done) => {
    const exchange = [request, reply] as Exchange;
    const result = await work(exchange);
    if (result) void exchange[1].send(answer(exchange, result));
    else (done as () => void)();
  });
}

export function answer([request, reply]: Exchange, { value, status, type }: Answer): unknown {
  // Given a Response, Fastify fails a HEAD request.
  if (value instanceof Response) {
    value.headers.forEach((text, name) => void reply.header(name, text));
    return answer([request, reply], { value: value.body ?? undefined, status: value.status });
  }
  if (status !== undefined) void reply.code(status);
  if (type !== undefined) void reply.type(type);
  if (value instanceof ReadableStream && !reply.hasHeader('Content-Type'))
    void reply.type('application/octet-stream');
  return value === undefined ? reply.send() : value;
}

export function afterResponse(terminate: Callback): Callback {
  return (request: FastifyRequest, reply: FastifyReply, done: HookHandlerDoneFunction) => {
    reply.raw.once('close', () => void runTerminate(terminate, request, reply));
    done();
  };
}

export function setStatus([, reply]: Exchange, status: number): void {
  void reply.code(status);
}

export function originOf(request: FastifyRequest): { host: string; scheme: string } {
  return { host: request.host, scheme: request.protocol ?? 'http' };
}

export function partOf(request: FastifyRequest, part: RequestPart): unknown {
  return request[part];
}

export function setPart(
  request: FastifyRequest,
  part: Exclude<RequestPart, 'headers'>,
  value: unknown,
): void {
  request[part] =
    part === 'params' ? { ...(request.params as object), ...(value as object) } : value;
}
