import { Readable } from 'node:stream';
import Router from '@koa/router';
import type { Context, Next } from 'koa';
import {
  runTerminate,
  toError,
  type Callback,
  type Steps,
  type Verb,
} from '../shared/handlers/calling.js';
import { routing, type Check, type Params } from '../shared/routing/checks.js';
import type { Answer } from '../shared/handlers/send.js';
import { services, wrongMethod, type Options, type Services } from '../shared/routing/setup.js';
import { hasBody, parsedBody, Refusal, type RequestPart } from '../shared/handlers/validate.js';

export type Incoming = Context;

export type Exchange = [ctx: Context, next: Next];

/** A Koa app, or a router of @koa/router. */
export interface App {
  use(...args: never[]): unknown;
}

type Middleware = ((ctx: Context, next: Next) => unknown) & { checks?: Check[] };

/** A router that takes handlers whatever type they declare for `ctx`. */
interface Routes extends Record<Verb | 'all', (path: string, ...steps: Steps[]) => unknown> {
  register(path: string, methods: string[], steps: Steps[], settings?: unknown): unknown;
  routes(): Middleware & { router: Routes };
  opts: { prefix: string };
  stack: {
    path: string;
    methods: string[];
    stack: Middleware[];
    setPrefix(prefix: string): unknown;
  }[];
}

export interface Setup extends Services {
  app: { use(routes: ReturnType<Routes['routes']>): void };
  /** A new router, which treats case and trailing slashes as a router passed for the app does. */
  router: (prefix?: string) => Routes;
}

export function register(app: App, options: Options, files: ((setup: Setup) => void)[]): void {
  const parent = (app as { opts?: { strict?: boolean; sensitive?: boolean } }).opts;
  const { strict = false, sensitive = false } = parent ?? {};
  routing.ignoresCase = !sensitive;

  const routers: Routes[] = [];
  const router = (prefix = ''): Routes => {
    const routes = new Router({ prefix, strict, sensitive }) as unknown as Routes;
    // Every verb goes through register(), which takes no nested arrays by itself.
    const add = routes.register.bind(routes);
    routes.register = (path, methods, steps, own) => add(path, methods, steps.flat(), own);
    return routes;
  };
  const setup: Setup = {
    app: { use: (routes) => void routers.push(routes.router) },
    router,
    ...services(options),
  };
  for (const file of files) file(setup);

  for (const { stack, opts } of routers) {
    for (const layer of stack) {
      layer.stack[0] = passRejection(layer.stack[0] as Middleware);
      // A strict router joins the prefix /users and the path / to /users/.
      if (opts.prefix === '' || layer.path !== `${opts.prefix}/`) continue;
      layer.path = opts.prefix;
      layer.setPrefix('');
    }
  }
  if (options.methodNotAllowed) routers.push(refuseOtherMethods(routers, router()));

  const use = (middleware: Middleware): unknown => app.use(middleware as never);
  if (parent) for (const routes of routers) use(routes.routes());
  else use(byPrefix(routers));
}

/** A router tests each of its routes, so a request is handed only to those whose prefix it has. */
function byPrefix(routers: Routes[]): Middleware {
  const groups = routers.map((routes) => ({
    prefix: new RegExp(`^${routes.opts.prefix.replace(/:\w+/g, '[^/]+')}(?:/|$)`, 'i'),
    dispatch: routes.routes(),
  }));
  const from = (start: number, ctx: Context, next: Next): unknown => {
    const { path } = ctx;
    for (let index = start, group; (group = groups[index]); index++) {
      if (group.prefix.test(path))
        return group.dispatch(ctx, () => Promise.resolve(from(index + 1, ctx, next)));
    }
    return next();
  };
  return (ctx, next) => from(0, ctx, next);
}

/** Koa never answers a request whose handler rejects with nothing. */
function passRejection(middleware: Middleware): Middleware {
  const guarded: Middleware = async (ctx, next) => {
    try {
      return await middleware(ctx, next);
    } catch (thrown) {
      throw toError(thrown);
    }
  };
  return Object.assign(guarded, middleware);
}

function refuseOtherMethods(routers: Routes[], probes: Routes): Routes {
  const served = new WeakMap<Context, string[]>();
  for (const { path, methods, stack } of routers.flatMap((routes) => routes.stack)) {
    probes.all(path, (ctx: Context, next: Next) => {
      if (passes(stack[0]?.checks ?? [], ctx))
        served.set(ctx, [...(served.get(ctx) ?? []), ...methods]);
      ctx['params'] = {};
      return next();
    });
  }
  probes.all('{/{*path}}', (ctx: Context, next: Next) => {
    const wrong = wrongMethod(ctx.method, served.get(ctx) ?? []);
    ctx['params'] = {};
    if (!wrong) return next();
    ctx.set('Allow', wrong.allow);
    ctx.status = wrong.status;
    return undefined;
  });
  return probes;
}

function passes(checks: Check[], ctx: Context): boolean {
  return checks.every((test) => test(ctx['params'] as Params, ctx));
}

/** Runs a route's middleware and handler if the request passes its checks, and else the next route. */
export function only(tests: Callback[], ...nested: Steps[]): Callback {
  const [checks, steps] = [tests as Check[], nested.flat()];
  const route: Middleware = (ctx, next) => {
    const run = async (index: number): Promise<unknown> =>
      index === steps.length
        ? next()
        : await (steps[index] as Middleware)(ctx, () => run(index + 1));
    if (passes(checks, ctx)) return run(0);
    // The router would add the next route's parameters to these.
    ctx['params'] = {};
    return next();
  };
  return Object.assign(route, { checks });
}

export function check(test: Check): Callback {
  return test;
}

export function rest(name: string): Callback {
  return check((params) => {
    params[name] ??= '';
    return true;
  });
}

export function step(
  work: (exchange: Exchange) => Answer | void | Promise<Answer | void>,
): Callback {
  return async (...exchange: Exchange): Promise<unknown> => {
    const result = await work(exchange);
    return result ? answer(exchange, result) : exchange[1]();
  };
}

export function answer([ctx]: Exchange, { value, status, type }: Answer): unknown {
  // Given a Response, Koa would join its cookies into one, and not cancel its body when the client leaves.
  if (value instanceof Response) {
    ctx.body = value.body ? asNode(value.body) : '';
    value.headers.forEach((text, name) =>
      name === 'set-cookie' ? ctx.append(name, text) : ctx.set(name, text),
    );
    ctx.status = value.status;
    return undefined;
  }
  // Koa would take text that starts with "<" for HTML.
  if (typeof value === 'string') ctx.type = type ?? (ctx.type || 'text');
  if (value instanceof ReadableStream) ctx.body = asNode(value);
  else ctx.body = value instanceof Uint8Array ? Buffer.from(value) : (value ?? null);
  if (status !== undefined) ctx.status = status;
  return undefined;
}

/** Koa listens for errors only once all middleware is done, and an earlier one would end the process. */
function asNode(stream: ReadableStream): Readable {
  return Readable.fromWeb(stream as never).on('error', () => undefined);
}

export function afterResponse(terminate: Callback): Callback {
  return (ctx: Context, next: Next) => {
    ctx.res.once('close', () => void runTerminate(terminate, ctx));
    return next();
  };
}

export function setStatus([ctx]: Exchange, status: number): void {
  ctx.status = status;
}

export function originOf(ctx: Context): { host: string; scheme: string } {
  return { host: ctx.host, scheme: ctx.protocol };
}

export function partOf(ctx: Context, part: RequestPart): unknown {
  if (part !== 'body') return ctx[part];
  const { body } = ctx.request as { body?: unknown };
  // A parser leaves no trace on a request that it passes over, so only one that any would take proves there is none.
  const anyWouldParse = /^P/.test(ctx.method) && ctx.is('json', 'urlencoded');
  if (body === undefined && !anyWouldParse && hasBody(ctx.headers))
    throw new Refusal(400, [
      { in: 'body', name: 'body', message: 'was not read by any body parser' },
    ]);
  return parsedBody(body, ctx.headers, body === undefined ? '@koa/bodyparser' : undefined);
}

export function setPart(ctx: Context, part: Exclude<RequestPart, 'headers'>, value: unknown): void {
  if (part === 'params') Object.assign(ctx['params'] as Params, value);
  else
    Object.defineProperty(ctx.request, part, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
}

export function objectsOf([ctx]: Exchange): { request: unknown; response: unknown } {
  return { request: ctx.request, response: ctx.response };
}
