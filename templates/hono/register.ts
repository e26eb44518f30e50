import { Hono, type Context, type Next } from 'hono';
import { isThenable, toError, type Params, type Steps, type Verb } from './callbacks.js';
import { settingsFrom, type Options, type Settings } from './options.js';
import { failureFor, headersOfError, PROBLEM_TYPE, wrongMethod, type Failure } from './problems.js';

/** A Hono app, whatever its bindings and variables. */
export type App = { on(...args: never[]): unknown; routes: unknown[] };

/** Tests a request before any of a route's middleware runs. It may rewrite the parameters. */
export type Check = (params: Params, c: Context) => boolean;

export interface Middleware {
  (c: Context, next: Next): unknown;
  /** On a route with checks: its declared method, if the request passes them. */
  serves?: (c: Context, method: string) => string | undefined;
}

/** A Hono app that takes handlers whatever type they declare for `c`. */
interface Routes extends Record<Verb | 'all', (path: string, ...steps: Steps[]) => unknown> {
  on(methods: string | string[], path: string, ...steps: Steps[]): unknown;
  routes: { method: string; path: string; handler: Middleware }[];
}

export type Setup = { app: Routes; options: Settings };

export function register(target: App, given: Options, files: ((setup: Setup) => void)[]): void {
  const options = settingsFrom(given);
  // This app holds the routes until every controller is built. Its verbs take nested lists of steps.
  const held = new Hono() as unknown as Routes;
  const on = held.on.bind(held);
  held.on = (methods, path, ...nested) => {
    const steps = (nested.flat() as Middleware[]).map((step, index, { length }) =>
      // Hono's tools take a function with two parameters for middleware, and any other for a route.
      Object.defineProperty(catching(step, options), 'length', { value: index < length - 1 ? 2 : 1 }),
    );
    return on(methods, path, ...steps);
  };
  for (const verb of ['get', 'post', 'put', 'patch', 'delete', 'options', 'all'] as const)
    held[verb] = (path, ...steps) => held.on(verb, path, ...steps);
  for (const file of files) file({ app: held, options });

  const app = target as unknown as Routes;
  for (const { method, path, handler } of held.routes) app.on(method, path, handler);
  if (options.methodNotAllowed) refuseOtherMethods(app, held.routes, options);
}

/** Gives a wrapper the name and the properties of what it wraps, which is where Hono's tools look. */
export function inPlaceOf(original: Middleware, wrapper: Middleware): Middleware {
  return Object.defineProperty(Object.assign(wrapper, original), 'name', { value: original.name });
}

function catching(step: Middleware, options: Options): Middleware {
  return inPlaceOf(step, (c, next) => {
    try {
      const result = step(c, next);
      return isThenable(result) ? result.then(undefined, (thrown) => answerError(c, thrown, options)) : result;
    } catch (thrown) {
      return answerError(c, thrown, options);
    }
  });
}

/** Answers a failure as Hono's `onError` would, so that the middleware before it finds `c.error`. */
function answerError(c: Context, thrown: unknown, options: Options): Response {
  const error: Error & { res?: Partial<Response>; status?: unknown; statusCode?: unknown } = toError(thrown);
  const failure = failureFor(error, c, options);
  if (failure) {
    // An HTTPException has its headers, such as WWW-Authenticate, in a response.
    error.res?.headers?.forEach?.((text, name) => /^content-/.test(name) || c.header(name, text));
    c.error = error;
    return (c.res = sendFailure(c, failure));
  }
  // Hono's own error handler knows the status only of an error with `getResponse`, and logs only the others.
  const status = Number(error.status ?? error.statusCode);
  const value = (): Response => {
    if (status >= 500) console.error(error);
    return new Response(status < 500 ? error.message : 'Server Error', { status, headers: headersOfError(error) });
  };
  if (status >= 400 && status < 600 && !('getResponse' in error))
    Reflect.defineProperty(error, 'getResponse', { value });
  throw error;
}

function sendFailure(c: Context, { status, headers, text }: Failure): Response {
  for (const [name, value] of headers) c.header(name, value, { append: true });
  return text ? c.body(text, status as 500, { 'Content-Type': PROBLEM_TYPE }) : c.body(null, status as 405);
}

function refuseOtherMethods(app: Routes, routes: Routes['routes'], options: Options): void {
  const served = new WeakMap<Context, string[]>();
  for (const { method, path, handler } of routes.filter(({ handler }) => handler.length < 2)) {
    app.all(path, (c: Context, next: Next) => {
      const declared = handler.serves ? handler.serves(c, method) : method;
      if (declared) served.set(c, [...(served.get(c) ?? []), declared]);
      return next();
    });
  }
  app.all('*', (c: Context, next: Next) => {
    const failure = wrongMethod(c.req.method, served.get(c) ?? [], options);
    return failure ? sendFailure(c, failure) : next();
  });
}
