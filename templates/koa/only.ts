import type { Context, Next } from 'koa';
import type { Callback, Params, Steps } from './callbacks.js';
import type { Check, Middleware } from './internals.js';
import { takeParamCallbacks } from './param-callbacks.js';

export async function runSteps([first, ...others]: Middleware[], ctx: Context, next: Next): Promise<unknown> {
  return first ? await first(ctx, () => runSteps(others, ctx, next)) : next();
}

/** Runs a route's middleware and handler if the request passes its checks, and else the next route. */
export function only(tests: Callback[], ...nested: Steps[]): Callback {
  const [checks, steps] = [tests as Check[], nested.flat() as Middleware[]];
  const route: Middleware = (ctx, next) => {
    const params = ctx['params'] as Params;
    const asMatched = { ...params };
    const passes = checks.every((test) => test(params, ctx));
    const callbacks = takeParamCallbacks(ctx, { ...asMatched, ...params });
    if (passes) return runSteps([...callbacks, ...steps], ctx, next);
    // The router would add the next route's parameters to these.
    ctx['params'] = {};
    return next();
  };
  return Object.assign(route, { checks });
}
