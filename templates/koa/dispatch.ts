import Router from '@koa/router';
import type { Context, Next } from 'koa';
import { layersOf, pathOf, type Layer, type Middleware } from './internals.js';
import { otherMethods } from './other-methods.js';
import { looseParts, looseShape, pathIndex } from './path-index.js';
import type { Setup } from './register.js';

/** For a large table: hands each request only to the routers with a route that could match it. */
export function withPathIndex({ options, hooks }: Setup): void {
  hooks.combine = (routers) => {
    const index = pathIndex<{ position: number; layer: Layer; enter: Middleware }>();
    routers.forEach((routes, position) => {
      const enter = routes.routes();
      for (const layer of layersOf(routes))
        if (layer.generated) index.add(looseShape(String(layer.path)), { position, layer, enter });
    });
    const from = (start: number, ctx: Context, next: Next): unknown => {
      const fitting = index.find(looseParts(pathOf(ctx)));
      const found = fitting.find(({ position }) => position >= start);
      if (found) return found.enter(ctx, () => Promise.resolve(from(found.position + 1, ctx, next)));
      const layers = fitting.map(({ layer }) => layer);
      return otherMethods(layers, options, ctx, next);
    };
    // Tracers, and tools that list an app's routes, look for them here.
    const router = Object.assign(new Router(), { stack: routers.flatMap(layersOf) });
    const dispatch: Middleware = (ctx, next) => from(0, ctx, next);
    return Object.assign(dispatch, { router });
  };
}
