import type { Context, Next } from 'koa';
import { PROBLEM_TYPE } from '../shared/failures/problems.js';
import { looseParts, looseShape, pathIndex } from '../shared/routing/path-index.js';
import { wrongMethod, type Refusing } from '../shared/routing/wrong-method.js';
import { wouldPass } from './checks.js';
import { layersOf, pathOf, showLayers, type Layer } from './internals.js';
import type { Middleware } from './request.js';

/** Answers where some of these routes have the request's path, but only for other methods. */
export function refuseOtherMethods(
  layers: Layer[],
  { problem }: Refusing,
  ctx: Context,
  next: Next,
): unknown {
  const served = layers.filter((layer) => layer.match(pathOf(ctx)) && wouldPass(layer, ctx));
  const wrong = wrongMethod(
    ctx.method,
    served.flatMap(({ methods }) => methods),
  );
  if (!wrong) return next();
  ctx.set('Allow', wrong.allow);
  ctx.status = wrong.status;
  if (problem && wrong.status === 405) Object.assign(ctx, { type: PROBLEM_TYPE, body: problem });
  return undefined;
}

/** A router tests each of its routes, so a request is handed only to those with one that could match. */
export function dispatcher(
  routers: { routes(): Middleware }[],
  refuse: Refusing | undefined,
): Middleware {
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
    if (!refuse) return next();
    const layers = fitting.map(({ layer }) => layer);
    return refuseOtherMethods(layers, refuse, ctx, next);
  };
  return showLayers((ctx, next) => from(0, ctx, next), routers.flatMap(layersOf));
}
