import type { Context, Next } from 'koa';
import type { Answer, RequestPart } from './callbacks.js';
import { jsonText, needsJsonText } from './json.js';

export type Incoming = Context;

export type Exchange = [ctx: Context, next: Next];

export function partOf(ctx: Incoming, part: RequestPart): unknown {
  return part === 'body' ? (ctx.request as { body?: unknown }).body : ctx[part];
}

export function answer([ctx, next]: Exchange, { value, status, type }: Answer): unknown {
  if (!(value instanceof Uint8Array) && needsJsonText(value))
    return answer([ctx, next], { value: jsonText(value), status, type: type ?? 'json' });
  // Koa would take text that starts with "<" for HTML.
  if (typeof value === 'string') ctx.type = type ?? (ctx.type || 'text');
  ctx.body = value instanceof Uint8Array ? Buffer.from(value) : (value ?? null);
  if (status !== undefined) ctx.status = status;
  return undefined;
}
