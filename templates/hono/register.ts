import { Hono, type Context, type Next } from 'hono';
import { routePath } from 'hono/route';
import {
  isThenable,
  runTerminate,
  toError,
  type Callback,
  type Steps,
  type Verb,
} from '../shared/handlers/calling.js';
import { routing, type Check, type Params } from '../shared/routing/checks.js';
import type { Answer } from '../shared/handlers/send.js';
import { services, wrongMethod, type Options, type Services } from '../shared/routing/setup.js';
import { Refusal, type RequestPart } from '../shared/handlers/validate.js';

export type Incoming = Context;

export type Exchange = [c: Context, next: Next];

/** A Hono app, whatever its bindings and variables. */
export interface App {
  on(...args: never[]): unknown;
  routes: unknown[];
}

type Middleware = ((c: Context, next: Next) => unknown) & { checks?: Check[] };

/** A Hono app that takes handlers whatever type they declare for `c`. */
interface Routes extends Record<Verb | 'all', (path: string, ...steps: Steps[]) => unknown> {
  on(methods: string | string[], path: string, ...steps: Steps[]): unknown;
  routes: { method: string; path: string; handler: Middleware | Middleware[] }[];
}

export interface Setup extends Services {
  app: Routes;
}

export function register(target: App, options: Options, files: ((setup: Setup) => void)[]): void {
  routing.ignoresCase = false;
  const setup = { app: new Hono() as unknown as Routes, ...services(options) };
  for (const file of files) file(setup);

  const app = target as unknown as Routes;
  const { routes } = setup.app;
  for (const { method, path, handler } of routes)
    app.on(method, path, ...[handler].flat().map(passRejection));
  if (options.methodNotAllowed) refuseOtherMethods(app, routes);
}

/** Hono hands only Errors to `onError`, and by default answers with the status of its own only. */
function rethrow(thrown: unknown): never {
  const error = toError(thrown) as Error & { status?: unknown; statusCode?: unknown };
  const status = Number(error.status ?? error.statusCode);
  if (status >= 400 && status < 600 && !('getResponse' in error) && Object.isExtensible(error)) {
    const value = (): Response =>
      new Response(status < 500 ? error.message : 'Server Error', { status });
    Object.defineProperty(error, 'getResponse', { value });
  }
  throw error;
}

function passRejection(handler: Middleware): Middleware {
  return (c, next) => {
    try {
      const result = handler(c, next);
      return isThenable(result) ? result.then(undefined, rethrow) : result;
    } catch (thrown) {
      return rethrow(thrown);
    }
  };
}

function refuseOtherMethods(app: Routes, routes: Routes['routes']): void {
  const served = new WeakMap<Context, string[]>();
  for (const { method, path, handler } of routes) {
    const all = [handler].flat()[0]?.checks ?? [];
    const checks = all.filter((test) => test !== headOnly);
    const declared = method === 'GET' && checks.length < all.length ? 'HEAD' : method;
    app.all(path, (c: Context, next: Next) => {
      if (paramsIfPassing(checks, c)) served.set(c, [...(served.get(c) ?? []), declared]);
      return next();
    });
  }
  app.all('*', (c: Context, next: Next) => {
    const wrong = wrongMethod(c.req.method, served.get(c) ?? []);
    return wrong ? c.body(null, wrong.status, { Allow: wrong.allow }) : next();
  });
}

/** Hono routes a HEAD request as GET, so a HEAD route is a GET route with this check. */
export const headOnly: Callback = (_params: Params, c: Context) => c.req.method !== 'GET';

function paramsIfPassing(checks: Check[], c: Context): Params | undefined {
  const params: Params = { ...c.req.param() };
  return checks.every((test) => test(params, c)) ? params : undefined;
}

function setParams(c: Context, params: object): void {
  const value = (name?: string): unknown =>
    name === undefined ? params : (params as Params)[name];
  Object.defineProperty(c.req, 'param', { value, configurable: true });
}

/**
 * A route's middleware and handler, which a request that fails the checks passes over. They stay
 * separate handlers, so that Hono treats their errors as on any other route.
 */
export function only(tests: Callback[], ...nested: Steps[]): Steps {
  const [checks, steps] = [tests as Check[], nested.flat() as Middleware[]];
  const inside = new WeakSet<Context>();
  return steps.map((run, index) => {
    const gated: Middleware = (c, next) => {
      const params = index === 0 && paramsIfPassing(checks, c);
      if (params) {
        setParams(c, params);
        inside.add(c);
      }
      if (!inside.has(c)) return next();
      if (index < steps.length - 1) return run(c, next);
      return run(c, () => {
        inside.delete(c);
        Reflect.deleteProperty(c.req, 'param');
        return next();
      });
    };
    return Object.assign(gated, { checks });
  });
}

export function check(test: Check): Callback {
  return test;
}

/** Hono's `*` captures nothing, so the value is cut from the path. */
export function rest(name: string): Callback {
  return check((params, request) => {
    const c = request as Context;
    // routePath() fails on an app from another copy of Hono, and Hono 5 has only that.
    const pattern = (c.req as { routePath?: string }).routePath ?? routePath(c);
    const value = c.req.path
      .split('/')
      .slice(pattern.split('/').length - 1)
      .join('/');
    try {
      params[name] = decodeURIComponent(value);
    } catch {
      params[name] = value;
    }
    return true;
  });
}

export function step(
  work: (exchange: Exchange) => Answer | void | Promise<Answer | void>,
): Callback {
  return async (...exchange: Exchange) => {
    const result = await work(exchange);
    return result ? answer(exchange, result) : exchange[1]();
  };
}

export function answer([c]: Exchange, { value, status, type }: Answer): unknown {
  if (value instanceof Response) return value;
  if (status !== undefined) c.status(status as 200);
  if (value === undefined || status === 204 || status === 205 || status === 304)
    return c.body(null);
  if (value instanceof Uint8Array || value instanceof ReadableStream) {
    // Nothing would read or close it.
    const isUnread =
      value instanceof ReadableStream && (c.req.method === 'HEAD' || c.req.raw.signal.aborted);
    if (isUnread) value.cancel().catch(() => undefined);
    return c.body((isUnread ? null : value) as never, undefined, {
      'Content-Type': 'application/octet-stream',
    });
  }
  if (typeof value !== 'string') return c.json(value as never);
  return type === undefined ? c.text(value) : c.body(value, undefined, { 'Content-Type': type });
}

export function afterResponse(terminate: Callback): Callback {
  return async (c: Context, next: Next) => {
    try {
      await next();
    } finally {
      const work = new Promise((resolve) => setTimeout(resolve)).then(() =>
        runTerminate(terminate, c),
      );
      try {
        c.executionCtx.waitUntil(work);
      } catch {
        // Only runtimes that would stop the work have an execution context.
      }
    }
  };
}

export function setStatus([c]: Exchange, status: number): void {
  c.status(status as 200);
}

export function originOf(c: Context): { host: string; scheme: string } {
  const { host, protocol } = new URL(c.req.url);
  return { host, scheme: protocol.slice(0, -1) };
}

export async function partOf(c: Context, part: RequestPart): Promise<unknown> {
  if (part === 'params') return c.req.param();
  if (part === 'headers') return c.req.header();
  if (part === 'query') {
    return Object.fromEntries(
      Object.entries(c.req.queries()).map(([key, values]) => [
        key,
        values.length === 1 ? values[0] : values,
      ]),
    );
  }
  const type = c.req.header('Content-Type') ?? '';
  const isForm = /form-data|urlencoded/i.test(type);
  // What a validator among the middleware has parsed takes the place of the raw body.
  const valid = (target: string): unknown => c.req.valid(target as never);
  const parsed = isForm ? (valid('form') ?? valid('json')) : (valid('json') ?? valid('form'));
  if (parsed !== undefined) return parsed;
  try {
    if (isForm) return await c.req.parseBody({ all: true });
    const text = await c.req.text();
    return text === ''
      ? undefined
      : /^application\/(?:\S+\+)?json/i.test(type)
        ? (JSON.parse(text) as unknown)
        : text;
  } catch {
    throw new Refusal(400, [{ in: 'body', name: 'body', message: 'cannot be parsed' }]);
  }
}

export function setPart(c: Context, part: Exclude<RequestPart, 'headers'>, value: unknown): void {
  c.req.addValidatedData(
    ({ body: 'json', params: 'param', query: 'query' } as const)[part],
    value as object,
  );
}

export function objectsOf([c]: Exchange): { request: unknown; response: unknown } {
  return { request: c.req, response: undefined };
}
