import type { Context, Next } from 'koa';
import type { Answer, RequestPart } from './callbacks.js';
import { hasBody, parsedBody } from './parsed-body.js';
import { RequestError } from './problems.js';

export type Incoming = Context;

export type Exchange = [ctx: Context, next: Next];

export function partOf(ctx: Incoming, part: RequestPart): unknown {
  if (part !== 'body') return ctx[part];
  const { body } = ctx.request as { body?: unknown };
  // A parser leaves no trace on a request that it passes over, so only one that any would take proves there is none.
  const anyWouldParse = /^P/.test(ctx.method) && ctx.is('json', 'urlencoded');
  if (body === undefined && !anyWouldParse && hasBody(ctx.headers))
    throw new RequestError(400, [{ in: 'body', name: 'body', message: 'was not read by any body parser' }]);
  return parsedBody(body, ctx.headers, body === undefined ? '@koa/bodyparser' : undefined);
}

export function answer([ctx]: Exchange, { value, status, type }: Answer): unknown {
  // Koa would take text that starts with "<" for HTML.
  if (typeof value === 'string') ctx.type = type ?? (ctx.type || 'text');
  ctx.body = value instanceof Uint8Array ? Buffer.from(value) : (value ?? null);
  if (status !== undefined) ctx.status = status;
  return undefined;
}
