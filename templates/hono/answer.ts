import type { Context, Next } from 'hono';
import type { Callback } from '../shared/callback.js';
import type { Answer } from '../shared/exchange.js';
import { runTerminate } from '../shared/handlers/calling.js';
import type { Exchange } from './request.js';

export function step(
  work: (exchange: Exchange) => Answer | void | Promise<Answer | void>,
): Callback {
  return async (...exchange: Exchange) => {
    const result = await work(exchange);
    return result ? answer(exchange, result) : exchange[1]();
  };
}

export function answer([c]: Exchange, { value, status, type }: Answer): unknown {
  if (value instanceof Response) return value;
  if (status !== undefined) c.status(status as 200);
  if (value === undefined || status === 204 || status === 205 || status === 304)
    return c.body(null);
  if (value instanceof Uint8Array || value instanceof ReadableStream) {
    // Nothing would read or close it.
    const isUnread =
      value instanceof ReadableStream && (c.req.method === 'HEAD' || c.req.raw.signal.aborted);
    if (isUnread) value.cancel().catch(() => undefined);
    return c.body((isUnread ? null : value) as never, undefined, {
      'Content-Type': 'application/octet-stream',
    });
  }
  if (typeof value !== 'string') return c.json(value as never);
  return type === undefined ? c.text(value) : c.body(value, undefined, { 'Content-Type': type });
}

export function afterResponse(terminate: Callback): Callback {
  return async (c: Context, next: Next) => {
    try {
      await next();
    } finally {
      const work = new Promise((resolve) => setTimeout(resolve)).then(() =>
        runTerminate(terminate, c),
      );
      try {
        c.executionCtx.waitUntil(work);
      } catch {
        // Only runtimes that would stop the work have an execution context.
      }
    }
  };
}

export function setStatus([c]: Exchange, status: number): void {
  c.status(status as 200);
}
