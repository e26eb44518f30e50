import type { Context, Next } from 'koa';
import type { Check, Params, RequestPart } from '../shared/exchange.js';
import { hasBody, parsedBody } from '../shared/handlers/parsed-body.js';
import { Refusal } from '../shared/handlers/refusal.js';

export type Incoming = Context;

export type Exchange = [ctx: Context, next: Next];

export type Middleware = ((ctx: Context, next: Next) => unknown) & { checks?: Check[] };

export function originOf(ctx: Context): { host: string; scheme: string } {
  return { host: ctx.host, scheme: ctx.protocol };
}

export function partOf(ctx: Context, part: RequestPart): unknown {
  if (part !== 'body') return ctx[part];
  const { body } = ctx.request as { body?: unknown };
  // A parser leaves no trace on a request that it passes over, so only one that any would take proves there is none.
  const anyWouldParse = /^P/.test(ctx.method) && ctx.is('json', 'urlencoded');
  if (body === undefined && !anyWouldParse && hasBody(ctx.headers))
    throw new Refusal(400, [
      { in: 'body', name: 'body', message: 'was not read by any body parser' },
    ]);
  return parsedBody(body, ctx.headers, body === undefined ? '@koa/bodyparser' : undefined);
}

export function setPart(ctx: Context, part: Exclude<RequestPart, 'headers'>, value: unknown): void {
  if (part === 'params') Object.assign(ctx['params'] as Params, value);
  else
    Object.defineProperty(ctx.request, part, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
}

export function objectsOf([ctx]: Exchange): { request: unknown; response: unknown } {
  return { request: ctx.request, response: ctx.response };
}
