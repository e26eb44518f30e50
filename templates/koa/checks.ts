import type { Context } from 'koa';
import type { Callback, Steps } from '../shared/callback.js';
import type { Check, Params } from '../shared/exchange.js';
import type { Middleware } from './request.js';

export function passes(checks: Check[], ctx: Context): boolean {
  return checks.every((test) => test(ctx['params'] as Params, ctx));
}

/** Runs a route's middleware and handler if the request passes its checks, and else the next route. */
export function only(tests: Callback[], ...nested: Steps[]): Callback {
  const [checks, steps] = [tests as Check[], nested.flat()];
  const route: Middleware = (ctx, next) => {
    const run = async (index: number): Promise<unknown> =>
      index === steps.length
        ? next()
        : await (steps[index] as Middleware)(ctx, () => run(index + 1));
    if (passes(checks, ctx)) return run(0);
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
