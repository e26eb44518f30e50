import type { Answer } from './callbacks.js';
import type { Exchange } from './framework.js';
import { mergeHeader } from './headers.js';

/** The content types whose bodies are passed on unread. Reading text or JSON would cost the server its fast path. */
export const SENT_UNREAD = /^text\/|json/;

/** Sends a ReadableStream or a Response. */
export function answerStream(
  exchange: Exchange,
  { value, status, type = 'application/octet-stream' }: Answer,
): unknown {
  if (value instanceof Response) return withPreparedHeaders(exchange, value);
  const [c] = exchange;
  // Nothing would read or close it.
  const isUnread = c.req.method === 'HEAD' || c.req.raw.signal.aborted;
  if (isUnread) (value as ReadableStream).cancel().catch(() => undefined);
  return c.body((isUnread ? null : value) as never, status as 200, { 'Content-Type': type });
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

export function requestMethod([c]: Exchange): string | undefined {
  return c.req.method;
}

export function setResponseHeader([c]: Exchange, name: string, text: string): void {
  const before = name === 'vary' ? c.newResponse(null).headers.get(name) : undefined;
  c.header(name, mergeHeader(name, before, text), { append: name === 'set-cookie' });
}

export function whenClientLeaves([c]: Exchange, stop: (isWhole?: boolean) => void): void {
  const { signal } = c.req.raw;
  if (signal.aborted) stop();
  else signal.addEventListener('abort', () => stop(), { once: true });
}
