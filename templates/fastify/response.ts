import type { Answer } from './callbacks.js';
import type { Exchange } from './framework.js';
import { mergeHeader } from './headers.js';
import { whenClosed } from './node-response.js';

/** The content types whose bodies are passed on without a wait for their first bytes. */
export const SENT_UNREAD = /^text\/event-/;

/** Sends a ReadableStream or a Response. Given the Response itself, Fastify would fail a HEAD request. */
export function answerStream(exchange: Exchange, { value, status }: Answer): unknown {
  const [, reply] = exchange;
  if (value instanceof Response) value.headers.forEach((text, name) => setResponseHeader(exchange, name, text));
  const [body, code] = value instanceof Response ? [value.body, value.status] : [value, status];
  if (code !== undefined) void reply.code(code);
  if (body && !reply.hasHeader('Content-Type')) void reply.type('application/octet-stream');
  return body ?? reply.send();
}

export function requestMethod([request]: Exchange): string {
  return request.method;
}

export function setResponseHeader([, reply]: Exchange, name: string, text: string): void {
  void reply.header(name, mergeHeader(name, reply.getHeader(name), text));
}

export function whenClientLeaves([, reply]: Exchange, stop: (isWhole?: boolean) => void): void {
  whenClosed(reply.raw, stop);
}
