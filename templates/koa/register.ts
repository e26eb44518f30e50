import Router from '@koa/router';
import type { Context, Next } from 'koa';
import { toError, type Steps, type Verb } from '../shared/callback.js';
import { routing } from '../shared/routing/checks.js';
import { services, type Options, type Services } from '../shared/routing/setup.js';
import { wrongMethod } from '../shared/routing/wrong-method.js';
import { passes } from './checks.js';
import type { Middleware } from './request.js';

/** A Koa app, or a router of @koa/router. */
export interface App {
  use(...args: never[]): unknown;
}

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
