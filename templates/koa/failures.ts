import { toError } from '../shared/callback.js';
import { PROBLEM_TYPE, type Explain } from '../shared/failures/problems.js';
import type { Middleware } from './request.js';

/**
 * Wraps a route's first step, which sees the failures of all the others. Koa never answers a
 * request whose handler rejects with nothing, so that becomes an Error.
 */
export function passRejection(middleware: Middleware, explain: Explain | undefined): Middleware {
  return async (ctx, next) => {
    try {
      return await middleware(ctx, next);
    } catch (thrown) {
      const problem = foreign.has(ctx) ? undefined : explain?.(thrown, ctx);
      if (!problem || ctx.headerSent) throw toError(thrown);
      for (const [name, text] of problem.headers) ctx.append(name, text);
      ctx.status = problem.status;
      ctx.type = PROBLEM_TYPE;
      ctx.body = problem.text;
      return undefined;
    }
  };
}

/** The requests that a route has passed on, and that have failed somewhere after it. */
const foreign = new WeakSet<object>();

/** Wraps a route's last step, whose `next` leads out of the route. */
export function noteForeign(middleware: Middleware): Middleware {
  return (ctx, next) =>
    middleware(ctx, () =>
      next().catch((error: unknown) => {
        foreign.add(ctx);
        throw error;
      }),
    );
}
