import type { Context, Next } from 'koa';
import { enterLayer, layersOf, matchedLayers, type Layer, type Middleware } from './internals.js';
import { only, runSteps } from './only.js';
import type { Options } from './options.js';
import { otherMethods, wouldPass } from './other-methods.js';
import { holdParamCallbacks, takeParamCallbacks } from './param-callbacks.js';

/**
 * Readies generated routes for a router of the app's own, which copies them and tries each in turn.
 * `probes` is an empty router. With `methodNotAllowed` it gets a route for each path, to answer a wrong method.
 */
export function readyForNesting(
  layers: Layer[],
  probes: { all(path: string, step: Middleware): unknown },
  options: Options,
  exclusive: boolean,
): void {
  const owner = layers[0]?.generated?.owner;
  const isOurs = (layer: Layer): boolean => layer.generated?.owner === owner;
  const unanswered: Middleware = (ctx, next) => {
    takeParamCallbacks(ctx);
    ctx['params'] = {};
    return otherMethods(matchedLayers(ctx).filter(isOurs), options, ctx, next);
  };

  // An exclusive router runs one route only, and not the first that matches, so that one chooses anew.
  const choose = (ctx: Context, next: Next): unknown => {
    const own = new Set(layersOf(ctx['router'] as object));
    const rivals = matchedLayers(ctx).filter((layer) => own.has(layer) && layer.methods.includes(ctx.method));
    const winner =
      rivals.find((layer) => isOurs(layer) && wouldPass(layer, ctx)) ??
      rivals.filter((layer) => !layer.generated && !layer.isProbe).pop();
    if (!winner) return unanswered(ctx, next);
    enterLayer(winner, ctx);
    if (isOurs(winner)) return runSteps(winner.generated?.steps ?? [], ctx, next);
    takeParamCallbacks(ctx);
    return runSteps(winner.stack, ctx, next);
  };

  if (options.methodNotAllowed)
    for (const path of new Set(layers.map(({ path }) => path))) probes.all(path, unanswered);
  for (const layer of [...layers, ...layersOf(probes)]) {
    const { generated } = layer;
    const hasChecks = generated !== undefined && generated.checks.length > 0;
    if (!generated) layer.isProbe = true;
    if (exclusive) {
      if (generated && !hasChecks) generated.steps = [only([], generated.steps) as Middleware];
      layer.stack = [choose];
    }
    if (exclusive || hasChecks || !generated) holdParamCallbacks(layer);
  }
}
