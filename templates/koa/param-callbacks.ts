// A router's param() callbacks would run before a route's checks, so they are made to wait for the route that answers.
import type { Context } from 'koa';
import type { Params } from './callbacks.js';
import type { Layer, Middleware, ParamCallback } from './internals.js';

const waiting = new WeakMap<Context, [name: string, callback: ParamCallback][]>();

/** The routers above a layer add their callbacks to it last first. */
export function holdParamCallbacks(layer: Layer): void {
  layer.param = function (this: Layer, name, callback) {
    const note: Middleware = (ctx, next) => waiting.set(ctx, [[name, callback], ...(waiting.get(ctx) ?? [])]) && next();
    this.stack = [note, ...this.stack];
    return this;
  };
}

/** Takes the callbacks that wait, and makes steps of those for these parameters. */
export function takeParamCallbacks(ctx: Context, params: Params = {}): Middleware[] {
  const callbacks = waiting.get(ctx) ?? [];
  waiting.delete(ctx);
  return Object.keys(params).flatMap((key) =>
    callbacks.flatMap(([name, callback]): Middleware[] =>
      name === key ? [(_, next) => callback((ctx['params'] as Params)[key] ?? params[key], ctx, next)] : [],
    ),
  );
}
