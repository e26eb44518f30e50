import type { Context } from 'koa';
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
      const result = await middleware(ctx, next);
      if (explain && typeof ctx.body === 'object') explainBadJson(ctx, explain);
      return result;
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

/** Koa makes JSON of a body only when all middleware is done, and that fails for a bigint or a circle. */
function explainBadJson(ctx: Context, explain: Explain): void {
  const { body } = ctx;
  const report = ctx.onerror.bind(ctx);
  const isBad = (): boolean => {
    try {
      JSON.stringify(body);
      return false;
    } catch {
      return true;
    }
  };
  ctx.onerror = (error: Error | undefined) => {
    const isOurs = error && ctx.body === body && !ctx.headerSent && ctx.type.endsWith('json');
    const problem = isOurs && isBad() && explain(error, ctx);
    if (!problem) return report(error as Error);
    ctx.status = problem.status;
    ctx.type = PROBLEM_TYPE;
    ctx.length = Buffer.byteLength(problem.text);
    return void ctx.res.end(problem.text);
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
