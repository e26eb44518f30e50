import type { Context, Next } from 'hono';
import type { Callback } from '../shared/callback.js';
import type { Answer } from '../shared/exchange.js';
import type { Stop } from '../shared/framework.js';
import { runTerminate } from '../shared/handlers/calling.js';
import { mergedHeader } from '../shared/results/headers.js';
import type { Exchange } from './request.js';

export function step(
  work: (exchange: Exchange) => Answer | void | Promise<Answer | void>,
): Callback {
  return async (...exchange: Exchange) => {
    const result = await work(exchange);
    return result ? answer(exchange, result) : exchange[1]();
  };
}

export function answer(exchange: Exchange, { value, status, type }: Answer): unknown {
  const [c] = exchange;
  if (value instanceof Response) return withPreparedHeaders(exchange, value);
  if (status !== undefined) c.status(status as 200);
  if (value === undefined || status === 204 || status === 205 || status === 304)
    return c.body(null);
  if (value instanceof Uint8Array || value instanceof ReadableStream) {
    // Nothing would read or close it.
    const isUnread =
      value instanceof ReadableStream && (c.req.method === 'HEAD' || c.req.raw.signal.aborted);
    if (isUnread) value.cancel().catch(() => undefined);
    return c.body((isUnread ? null : value) as never, undefined, {
      'Content-Type': type ?? 'application/octet-stream',
    });
  }
  if (typeof value !== 'string')
    return type
      ? c.json(value as never, undefined, { 'Content-Type': type })
      : c.json(value as never);
  return type === undefined ? c.text(value) : c.body(value, undefined, { 'Content-Type': type });
}

/** Hono would drop the headers that were set on the context, or let them replace the response's. */
function withPreparedHeaders(exchange: Exchange, response: Response): Response {
  const [c] = exchange;
  if (c.req.method === 'HEAD' && response.body) {
    response.body.cancel().catch(() => undefined);
    return withPreparedHeaders(exchange, new Response(null, response));
  }
  const prepared = c.newResponse(null).headers;
  const known: string[] = [];
  prepared.forEach((text, name) => known.push(`${name}: ${text}`));
  if (known.length === 0 || response.status === 101) return response;
  response.headers.forEach((text, name) => {
    if (!known.includes(`${name}: ${text}`)) setResponseHeader(exchange, name, text);
  });
  return c.newResponse(response.body, response.status as 200);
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

export function setResponseHeader([c]: Exchange, name: string, text: string): void {
  const before = name === 'vary' ? c.newResponse(null).headers.get(name) : undefined;
  c.header(name, mergedHeader(name, before, text), { append: name === 'set-cookie' });
}

export function hasAnswered([c]: Exchange): boolean {
  return c.finalized;
}

export function preparedBy([c]: Exchange): Omit<Answer, 'value'> {
  const { status, headers } = c.newResponse(null);
  const type = headers.get('Content-Type');
  return { status: status === 200 ? undefined : status, ...(type && { type }) };
}

export function requestMethod([c]: Exchange): string | undefined {
  return c.req.method;
}

export function whenClientLeaves([c]: Exchange, stop: Stop): void {
  const { signal } = c.req.raw;
  if (signal.aborted) stop();
  else signal.addEventListener('abort', () => stop(), { once: true });
}

/** Text and JSON are in memory as a rule, and reading them would cost the server its fast path. */
export const SENT_UNREAD = /^text\/|json/;
