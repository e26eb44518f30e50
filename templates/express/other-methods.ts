import { Router, type Request, type RequestHandler } from 'express';
import { PROBLEM_TYPE } from '../shared/failures/problems.js';
import { looseParts, pathIndex } from '../shared/routing/path-index.js';
import { wrongMethod, type Refusing } from '../shared/routing/wrong-method.js';
import { methodsOf, routesOf, type Neighbours, type Route } from './internals.js';
import { entranceTo, pathOf, shapeUnder, type Mount, type RouterSettings } from './mounts.js';
import type { App } from './request.js';

/** Middleware that notes in `served` the methods of all routes whose path and checks a request meets. */
function methodFinder(
  mounts: Mount[],
  settings: RouterSettings,
  served: WeakMap<Request, string[]>,
): RequestHandler {
  const probeFor = ({ prefix }: Mount, route: Route): RequestHandler => {
    const checks = route.stack.map(({ handle }) => handle).filter(({ isCheck }) => isCheck);
    const note: RequestHandler = (req, _res, next) => {
      served.get(req)?.push(...methodsOf(route));
      next();
    };
    const router = Router({ ...settings, mergeParams: true });
    router.all(route.path as string, ...checks, note);
    return entranceTo({ prefix, router }, settings);
  };
  const index = pathIndex<{ mount: Mount; route: Route; probe?: RequestHandler }>();
  for (const mount of mounts)
    for (const route of routesOf(mount.router))
      if (route) index.add(shapeUnder(mount, route), { mount, route });

  return (req, res, next) => {
    const pending = [...index.find(looseParts(pathOf(req)))];
    const before: unknown = req.route;
    served.set(req, []);
    const proceed = (error?: unknown): void => {
      const first = pending.shift();
      req.route = before;
      if (error || !first) next(error);
      else void (first.probe ??= probeFor(first.mount, first.route))(req, res, proceed);
    };
    proceed();
  };
}

/** Has Express word its own answer to OPTIONS, by asking a router that has just these methods. */
function automaticOptions(methods: string[]): RequestHandler {
  const router = Router();
  const route = router.route(/^/) as unknown as Record<string, (step: RequestHandler) => unknown>;
  for (const method of new Set(methods))
    if (method !== 'OPTIONS') route[method.toLowerCase()]?.((_req, _res, next) => next());
  return router;
}

/**
 * Answers OPTIONS, and with `refuse` any wrong method, for all routers together. Left alone, the
 * first router that has the path would answer with its own methods only.
 */
export function otherMethods(
  app: App,
  mounts: Mount[],
  settings: RouterSettings & { refuse: Refusing | undefined },
  neighbours: (path: string) => Neighbours,
): RequestHandler {
  const served = new WeakMap<Request, string[]>();
  const owed = new WeakMap<Request, RequestHandler>();
  let find: RequestHandler | undefined;
  let isLastAdded = false;
  const last: RequestHandler = (req, res, next) => {
    const reply = owed.get(req);
    return reply ? reply(req, res, next) : next();
  };

  const respond: RequestHandler = (req, res, next) => {
    const methods = served.get(req) ?? [];
    const wrong = wrongMethod(req.method, methods);
    if (!wrong) return next();
    const around = req.method === 'OPTIONS' ? neighbours(pathOf(req)) : undefined;
    const reply: RequestHandler = settings.refuse
      ? () => {
          const problem = wrong.status === 405 && settings.refuse?.problem;
          res.set('Allow', wrong.allow);
          if (problem) res.status(405).type(PROBLEM_TYPE).send(problem);
          else res.sendStatus(wrong.status);
        }
      : automaticOptions([...methods, ...(around?.methods ?? [])]);
    if (!around?.hasLaterOptions) return reply(req, res, next);
    // The app's own route comes first. By now the app is complete, so this is its last middleware.
    if (!isLastAdded) app.use(last);
    isLastAdded = true;
    owed.set(req, reply);
    return next();
  };
  return (req, res, next) => {
    if (!settings.refuse && req.method !== 'OPTIONS') return next();
    find ??= methodFinder(mounts, settings, served);
    return find(req, res, (error?: unknown) =>
      error ? next(error) : void respond(req, res, next),
    );
  };
}
