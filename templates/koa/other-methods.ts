import type { Context, Next } from 'koa';
import { paramsIn, pathOf, type Layer } from './internals.js';
import type { Options } from './options.js';
import { PROBLEM_TYPE, wrongMethod, type Failure } from './problems.js';

export function sendFailure(ctx: Context, { status, headers, text }: Failure): void {
  for (const [name, value] of headers) ctx.append(name, value);
  ctx.status = status;
  if (text) Object.assign(ctx, { type: PROBLEM_TYPE, body: text });
}

/** Whether a request would pass a route's checks. It leaves the context as it was. */
export function wouldPass(layer: Layer, ctx: Context): boolean {
  const before: unknown = ctx['params'];
  const params = (ctx['params'] = paramsIn(layer, ctx));
  try {
    return layer.generated?.checks.every((test) => test(params, ctx)) ?? true;
  } finally {
    ctx['params'] = before;
  }
}

/** With `methodNotAllowed`, answers where some of these routes have the request's path, but only for other methods. */
export function otherMethods(layers: readonly Layer[], options: Options, ctx: Context, next: Next): unknown {
  if (!options.methodNotAllowed) return next();
  const methods = layers.flatMap((layer) => (layer.match(pathOf(ctx)) && wouldPass(layer, ctx) ? layer.methods : []));
  const failure = wrongMethod(ctx.method, methods, options);
  return failure ? sendFailure(ctx, failure) : next();
}
