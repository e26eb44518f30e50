import Router from '@koa/router';
import type { Steps, Verb } from '../shared/callback.js';
import { explainer } from '../shared/failures/problems.js';
import { routing } from '../shared/routing/checks.js';
import { services, type Options, type Services } from '../shared/routing/setup.js';
import { refusingBy } from '../shared/routing/wrong-method.js';
import { dispatcher } from './dispatch.js';
import { noteForeign, passRejection } from './failures.js';
import { checkInternals, dropSlash, layersOf } from './internals.js';
import { readyForNesting } from './nesting.js';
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
}

export interface Setup extends Services {
  app: { use(routes: ReturnType<Routes['routes']>): void };
  /** A new router, which treats case and trailing slashes as a router passed for the app does. */
  router: (prefix?: string) => Routes;
}

export function register(app: App, options: Options, files: ((setup: Setup) => void)[]): void {
  checkInternals();
  const explain = explainer(options);
  const parent = (app as { opts?: { strict?: boolean; sensitive?: boolean; exclusive?: unknown } })
    .opts;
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

  for (const routes of routers)
    for (const layer of layersOf(routes)) dropSlash(layer, routes.opts.prefix);
  const layers = routers.flatMap(layersOf).filter(({ methods }) => methods.length > 0);
  for (const layer of layers) {
    const first = layer.stack[0] as Middleware;
    if (explain) layer.stack.push(noteForeign(layer.stack.pop() as Middleware));
    layer.stack[0] = passRejection(layer.stack[0] as Middleware, explain);
    layer.generated = { owner: setup, checks: first.checks ?? [], steps: layer.stack };
  }

  const refuse = refusingBy(options);
  const use = (middleware: Middleware): unknown => app.use(middleware as never);
  if (!parent) return void use(dispatcher(routers, refuse));
  const probes = router();
  readyForNesting(layers, probes, { exclusive: Boolean(parent.exclusive), refuse });
  for (const routes of [...routers, probes]) use(routes.routes());
}
