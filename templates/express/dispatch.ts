import { Router, type IRouter, type NextFunction, type Request, type Response, type RouterOptions } from 'express';
import { insideOf, type Route } from './internals.js';
import type { Mount } from './other-methods.js';
import { looseParts, looseShape, pathIndex } from './path-index.js';
import type { Setup } from './register.js';
import { mountOn } from './version.js';

/** For a large table: sends each request straight to the routers with a route that could match it. */
export function withPathIndex({ hooks }: Setup): void {
  hooks.combine = dispatcher;
}

function dispatcher(mounts: Mount[], settings: RouterOptions): IRouter {
  const index = pathIndex<{ position: number; route: Route | undefined; enter: IRouter }>();
  const entrances = mounts.map(({ prefix, router }, position) => {
    const enter = prefix === '' ? router : mountOn(Router(settings), prefix, router);
    for (const { route } of insideOf(router).stack) index.add(shapeOf(prefix, route), { position, route, enter });
    return enter;
  });

  const from = (start: number, req: Request, res: Response, next: NextFunction): unknown => {
    const method = req.method.toLowerCase();
    // A router on a plain server gets no `req.path`.
    const path = (req as { path?: string }).path ?? req.url.replace(/^\w+:\/\/[^/]*|[?#].*/g, '');
    const found = index
      .find(looseParts(path))
      .find(({ position, route }) => position >= start && (!route || serves(route, method)));
    if (!found) return next();
    return found.enter(req, res, (error?: unknown) =>
      error ? next(error) : void from(found.position + 1, req, res, next),
    );
  };
  // Tools that list an app's routes know a router by this name, and look into its stack.
  const router = (req: Request, res: Response, next: NextFunction): void => void from(0, req, res, next);
  const stack = entrances.flatMap((entrance) => insideOf(entrance).stack);
  return Object.setPrototypeOf(router, Object.assign(Router(), { stack })) as IRouter;
}

/** The requests that a route could match. Middleware, or a path that is not text, could match any. */
function shapeOf(prefix: string, route: Route | undefined): string[] {
  const [path, ...others] = [route?.path].flat();
  const isKnown = typeof path === 'string' && others.every((other) => other === `${path}/*`);
  return looseShape(prefix + (isKnown ? path + (others.length > 0 ? '/*' : '') : '/*'));
}

function serves({ methods }: Route, method: string): boolean | undefined {
  return methods[method] ?? methods['_all'] ?? (method === 'head' && methods['get']);
}
