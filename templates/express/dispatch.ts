import type { NextFunction, Request, RequestHandler, Response } from 'express';
import { looseParts, pathIndex } from '../shared/routing/path-index.js';
import { routesOf, serves, showRouters, type Route } from './internals.js';
import { entranceTo, pathOf, shapeUnder, type Mount, type RouterSettings } from './mounts.js';

/**
 * Does what `app.use(prefix, router)` would for each mount in turn, but goes only to the routers
 * with a route that could match. What none of them answers goes to `otherwise`.
 */
export function dispatcher(
  mounts: Mount[],
  settings: RouterSettings,
  otherwise: RequestHandler,
): RequestHandler {
  const index = pathIndex<{ position: number; route: Route | undefined; enter: RequestHandler }>();
  const entrances = mounts.map((mount, position) => {
    const enter = entranceTo(mount, settings);
    for (const route of routesOf(mount.router))
      index.add(shapeUnder(mount, route), { position, route, enter });
    return enter;
  });

  const from = (start: number, req: Request, res: Response, next: NextFunction): unknown => {
    const method = req.method.toLowerCase();
    const found = index
      .find(looseParts(pathOf(req)))
      .find(({ position, route }) => position >= start && (!route || serves(route, method)));
    if (!found) return otherwise(req, res, next);
    return found.enter(req, res, (error?: unknown) =>
      error ? next(error) : void from(found.position + 1, req, res, next),
    );
  };
  // Tools know a router by this name.
  const router: RequestHandler = (req, res, next) => void from(0, req, res, next);
  showRouters(router, entrances);
  return router;
}
