import type { Context, Next } from 'koa';
import type { Callback, Steps } from '../shared/callback.js';
import type { Check, Params } from '../shared/exchange.js';
import { paramsIn, type Layer } from './internals.js';
import { takeParamCallbacks } from './param-callbacks.js';
import type { Middleware } from './request.js';

/** Whether a request would pass a route's checks. It leaves the context as it was. */
export function wouldPass(layer: Layer, ctx: Context): boolean {
  const before: unknown = ctx['params'];
  const params = paramsIn(layer, ctx);
  ctx['params'] = params;
  try {
    return layer.generated?.checks.every((test) => test(params, ctx)) ?? true;
  } finally {
    ctx['params'] = before;
  }
}

export async function runSteps(steps: Middleware[], ctx: Context, next: Next): Promise<unknown> {
  const [first, ...others] = steps;
  return first ? await first(ctx, () => runSteps(others, ctx, next)) : next();
}

/** Runs a route's middleware and handler if the request passes its checks, and else the next route. */
export function only(tests: Callback[], ...nested: Steps[]): Callback {
  const [checks, steps] = [tests as Check[], nested.flat() as Middleware[]];
  const route: Middleware = (ctx, next) => {
    const params = ctx['params'] as Params;
    const callbacksFor = takeParamCallbacks(ctx);
    const asMatched = callbacksFor && { ...params };
    if (checks.every((test) => test(params, ctx))) {
      const callbacks = callbacksFor?.({ ...asMatched, ...params }) ?? [];
      return runSteps([...callbacks, ...steps], ctx, next);
    }
    // The router would add the next route's parameters to these.
    ctx['params'] = {};
    return next();
  };
  return Object.assign(route, { checks });
}

export function check(test: Check): Callback {
  return test;
}

export function rest(name: string): Callback {
  return check((params) => {
    params[name] ??= '';
    return true;
  });
}
