import type { Context } from 'koa';
import type { Params } from '../shared/exchange.js';
import { divertParamCallbacks, type Layer, type ParamCallback } from './internals.js';
import type { Middleware } from './request.js';

const waitingCallbacks = new WeakMap<Context, [name: string, callback: ParamCallback][]>();

/** Makes router.param() callbacks wait until the layer's one step asks for them. */
export function holdParamCallbacks(layer: Layer): void {
  divertParamCallbacks(layer, (ctx, name, callback) =>
    waitingCallbacks.set(ctx, [[name, callback], ...(waitingCallbacks.get(ctx) ?? [])]),
  );
}

/** Takes the callbacks that wait. Gives a function that makes steps of those for these parameters. */
export function takeParamCallbacks(ctx: Context): ((params: Params) => Middleware[]) | undefined {
  const waiting = waitingCallbacks.get(ctx);
  if (!waiting) return undefined;
  waitingCallbacks.delete(ctx);
  return (params) =>
    Object.keys(params).flatMap((key) =>
      waiting
        .filter(([name]) => name === key)
        .map(([, callback]): Middleware => {
          return (_, next) => callback((ctx['params'] as Params)[key] ?? params[key], ctx, next);
        }),
    );
}
