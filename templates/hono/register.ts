import { Hono, type Context, type Next } from 'hono';
import type { Steps, Verb } from '../shared/callback.js';
import { explainer, PROBLEM_TYPE, type Explain } from '../shared/failures/problems.js';
import { routing } from '../shared/routing/checks.js';
import { services, type Options, type Services } from '../shared/routing/setup.js';
import { refusingBy, wrongMethod, type Refusing } from '../shared/routing/wrong-method.js';
import { headOnly, paramsIfPassing } from './checks.js';
import { passRejection } from './errors.js';
import { inPlaceOf } from './in-place.js';
import type { Middleware } from './request.js';

/** A Hono app, whatever its bindings and variables. */
export interface App {
  on(...args: never[]): unknown;
  routes: unknown[];
}

/** A Hono app that takes handlers whatever type they declare for `c`. */
interface Routes extends Record<Verb | 'all', (path: string, ...steps: Steps[]) => unknown> {
  on(methods: string | string[], path: string, ...steps: Steps[]): unknown;
  routes: { method: string; path: string; handler: Middleware }[];
}

export interface Setup extends Services {
  app: Routes;
}

/** Holds the routes until every controller is built. Its verbs take nested lists of steps. */
function stagingApp(explain: Explain | undefined): Routes {
  const app = new Hono() as unknown as Routes;
  const on = app.on.bind(app);
  app.on = (methods, path, ...nested) => {
    const steps = (nested.flat() as Middleware[]).map((step, index, { length }) =>
      // Hono's tools take a function with two parameters for middleware, and any other for a route.
      Object.defineProperty(inPlaceOf(step, passRejection(step, explain)), 'length', {
        value: index < length - 1 ? 2 : 1,
      }),
    );
    return on(methods, path, ...steps);
  };
  for (const verb of ['get', 'post', 'put', 'patch', 'delete', 'options', 'all'] as const)
    app[verb] = (path, ...steps) => app.on(verb, path, ...steps);
  return app;
}

export function register(target: App, options: Options, files: ((setup: Setup) => void)[]): void {
  routing.ignoresCase = false;
  const setup = { app: stagingApp(explainer(options)), ...services(options) };
  for (const file of files) file(setup);

  const app = target as unknown as Routes;
  const { routes } = setup.app;
  for (const { method, path, handler } of routes) app.on(method, path, handler);
  const refusing = refusingBy(options);
  if (refusing) refuseOtherMethods(app, routes, refusing);
}

function refuseOtherMethods(app: Routes, routes: Routes['routes'], { problem }: Refusing): void {
  const served = new WeakMap<Context, string[]>();
  for (const { method, path, handler } of routes) {
    if (handler.length > 1) continue;
    const all = handler.checks ?? [];
    const checks = all.filter((test) => test !== headOnly);
    const declared = method === 'GET' && checks.length < all.length ? 'HEAD' : method;
    app.all(path, (c: Context, next: Next) => {
      if (paramsIfPassing(checks, c)) served.set(c, [...(served.get(c) ?? []), declared]);
      return next();
    });
  }
  app.all('*', (c: Context, next: Next) => {
    const wrong = wrongMethod(c.req.method, served.get(c) ?? []);
    if (!wrong) return next();
    c.header('Allow', wrong.allow);
    if (!problem || wrong.status !== 405) return c.body(null, wrong.status);
    return c.body(problem, 405, { 'Content-Type': PROBLEM_TYPE });
  });
}
