import { Router, type ErrorRequestHandler, type IRouter, type RequestHandler, type RouterOptions } from 'express';
import type { Steps, Verb } from './callbacks.js';
import { holding } from './holding.js';
import { checkInternals, hideFromOptions, routesOf, stepFor, type Route } from './internals.js';
import { settingsFrom, type Options, type Settings } from './options.js';
import { otherMethods, sendFailure, type Mount } from './other-methods.js';
import { failureFor } from './problems.js';
import { mountOn, passRejection } from './version.js';

/** An Express app or router. */
export type App = IRouter;

export interface Setup {
  app: App;
  options: Settings;
  /** A new router, which takes handlers whatever types they declare for `req` and `res`. */
  router: (
    own?: RouterOptions,
  ) => RequestHandler & Record<Verb, (path: string | string[], ...steps: Steps[]) => unknown>;
  /** What a plugin may replace: how several routers become one, and what is done to each route. */
  hooks: { combine: (mounts: Mount[], settings: RouterOptions) => IRouter; prepare?: (route: Route) => void };
}

export function register(app: App, given: Options, files: ((setup: Setup) => void)[]): void {
  checkInternals(app);
  const own = app as RouterOptions & { enabled?(name: string): boolean };
  const settings: RouterOptions = {
    strict: own.enabled?.('strict routing') ?? own.strict ?? false,
    caseSensitive: own.enabled?.('case sensitive routing') ?? own.caseSensitive ?? false,
    // Merging costs every request a little, and only a router can have parameters to hand down.
    mergeParams: own.enabled === undefined,
  };
  const options = settingsFrom(given, !settings.caseSensitive);
  const mounts = new Map<unknown, Mount>();
  const held: Mount[] = [];
  const release = (): void => held.splice(0).forEach(({ prefix, router }) => mountOn(app, prefix, router));
  const use = (...args: unknown[]): unknown => {
    const [prefix, steps] = typeof args[0] === 'string' ? [args[0], args.slice(1)] : ['', args];
    const mount = mounts.get(steps[steps.length - 1]);
    if (mount) mount.prefix = prefix.replace(/\/$/, '');
    if (mount && steps.length === 1) return held.push({ ...mount }) && setup.app;
    release();
    return app.use(...(args as RequestHandler[])) && setup.app;
  };
  const router: Setup['router'] = (more) => {
    const made = Router({ ...settings, ...more });
    mounts.set(made, { prefix: '', router: made });
    return made as never;
  };
  const setup: Setup = { app: holding(app, { use }, release), options, router, hooks: { combine: inTurn } };
  for (const file of files) file(setup);

  const onFailure: ErrorRequestHandler = (error: unknown, req, res, next) => {
    const failure = failureFor(error, req, options);
    return failure && !res.headersSent ? sendFailure(res, failure) : next(error);
  };
  // Under a prefix, the / route would take one slash more than the same path does on the app.
  const extraSlash = settings.strict ? /^[^?]*\/(?:\?|$)/ : /^[^?]*\/\/(?:\?|$)/;
  const exactly: RequestHandler = (req, _res, next) => next(extraSlash.test(req.originalUrl) ? 'route' : undefined);
  const [first, last] = [stepFor(Object.assign(exactly, { isCheck: true })), stepFor(onFailure)];
  for (const mount of mounts.values()) {
    for (const route of routesOf(mount.router)) {
      setup.hooks.prepare?.(route);
      for (const step of route.stack) if (!step.handle.isCheck) step.handle = passRejection(step.handle);
      if (mount.prefix !== '' && route.path === '/') route.stack.unshift(first);
      route.stack.push(last);
      hideFromOptions(route);
    }
  }
  const combine = (some: Mount[]): IRouter => setup.hooks.combine(some, settings);
  app.use(combine(held), otherMethods(app, [...mounts.values()], { settings, options, combine }));
}

function inTurn(mounts: Mount[], settings: RouterOptions): IRouter {
  return mounts.reduce<IRouter>((all, { prefix, router }) => mountOn(all, prefix, router), Router(settings));
}
