import Router from '@koa/router';
import type { Steps, Verb } from './callbacks.js';
import { catchFailures } from './errors.js';
import { checkInternals, dropSlash, layersOf, type Middleware } from './internals.js';
import { readyForNesting } from './nesting.js';
import { settingsFrom, type Options, type Settings } from './options.js';
import { otherMethods } from './other-methods.js';

/** A Koa app, or a router of @koa/router. */
export type App = { use(...args: never[]): unknown };

/** A router that takes handlers whatever type they declare for `ctx`. */
export interface Routes extends Record<Verb | 'all', (path: string, ...steps: Steps[]) => unknown> {
  register(path: string, methods: string[], steps: Steps[], settings?: unknown): unknown;
  routes(): Middleware & { router: Routes };
  opts: { prefix: string };
}

export interface Setup {
  app: { use(routes: ReturnType<Routes['routes']>): void };
  options: Settings;
  /** A new router, which treats case and trailing slashes as a router passed for the app does. */
  router: (prefix?: string) => Routes;
  /** What a plugin may set: the one middleware that an app gets for all the routers. */
  hooks: { combine?: (routers: Routes[]) => Middleware };
}

export function register(app: App, given: Options, files: ((setup: Setup) => void)[]): void {
  checkInternals();
  const parent = (app as { opts?: { strict?: boolean; sensitive?: boolean; exclusive?: unknown } }).opts;
  const { strict = false, sensitive = false } = parent ?? {};
  const options = settingsFrom(given, !sensitive);
  const routers: Routes[] = [];
  const router = (prefix = ''): Routes => {
    const routes = new Router({ prefix, strict, sensitive }) as unknown as Routes;
    // Every verb goes through register(), which takes no nested arrays by itself.
    const add = routes.register.bind(routes);
    routes.register = (path, methods, steps, own) => add(path, methods, steps.flat(), own);
    return routes;
  };
  const setup: Setup = { app: { use: (routes) => void routers.push(routes.router) }, options, router, hooks: {} };
  for (const file of files) file(setup);

  for (const routes of routers) for (const layer of layersOf(routes)) dropSlash(layer, routes.opts.prefix);
  const layers = routers.flatMap(layersOf).filter(({ methods }) => methods.length > 0);
  for (const layer of layers) {
    layer.generated = { owner: setup, checks: layer.stack[0]?.checks ?? [], steps: layer.stack };
    catchFailures(layer.stack, options);
  }

  const use = (middleware: Middleware): unknown => app.use(middleware as never);
  if (!parent && setup.hooks.combine) return void use(setup.hooks.combine(routers));
  if (parent) {
    const probes = router();
    readyForNesting(layers, probes, options, Boolean(parent.exclusive));
    routers.push(probes);
  }
  for (const routes of routers) use(routes.routes());
  // Tracers expect a router behind each middleware of the generated routes.
  const refuse: Middleware = (ctx, next) => otherMethods(layers, options, ctx, next);
  if (!parent && options.methodNotAllowed) use(Object.assign(refuse, { router: router() }));
}
