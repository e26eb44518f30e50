import type { Context } from 'koa';
import { toError } from './callbacks.js';
import type { Middleware } from './internals.js';
import type { Options } from './options.js';
import { sendFailure } from './other-methods.js';
import { failureFor } from './problems.js';

/** The requests that a route has passed on, and that have failed somewhere after it. */
const failedElsewhere = new WeakSet<object>();

/** Makes a route's first step answer the failures of all its steps. */
export function catchFailures(steps: Middleware[], options: Options): void {
  const last = steps.pop()!;
  const noteFailure = (ctx: Context, error: unknown): never => {
    failedElsewhere.add(ctx);
    throw error;
  };
  steps.push((ctx, next) => last(ctx, () => next().catch((error: unknown) => noteFailure(ctx, error))));
  const first = steps[0]!;
  steps[0] = async (ctx, next) => {
    try {
      const result = await first(ctx, next);
      if (options.errors && typeof ctx.body === 'object') catchBadJson(ctx, options);
      return result;
    } catch (thrown) {
      const failure = failedElsewhere.has(ctx) ? undefined : failureFor(thrown, ctx, options);
      // Koa never answers a request whose handler rejects with nothing.
      if (!failure || ctx.headerSent) throw toError(thrown);
      return sendFailure(ctx, failure);
    }
  };
}

/** Koa makes JSON of a body only when all middleware is done, and that fails for a circle. */
function catchBadJson(ctx: Context, options: Options): void {
  const { body } = ctx;
  const report = ctx.onerror.bind(ctx);
  ctx.onerror = (error: Error | undefined) => {
    try {
      if (error && ctx.body === body && !ctx.headerSent && ctx.type.endsWith('json')) JSON.stringify(body);
    } catch {
      sendFailure(ctx, failureFor(error, ctx, options)!);
      return void ctx.res.end(ctx.body);
    }
    return report(error as Error);
  };
}
