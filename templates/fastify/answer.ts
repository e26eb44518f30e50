import type { Answer } from '../shared/exchange.js';
import { whenClosed, type Stop } from '../shared/framework.js';
import { mergedHeader } from '../shared/results/headers.js';
import type { Exchange } from './request.js';

export function answer([request, reply]: Exchange, { value, status, type }: Answer): unknown {
  // Node loads the web's classes on first use, which most apps never need.
  const isJson = Array.isArray(value) || (value as object | undefined)?.constructor === Object;
  // Given a Response, Fastify fails a HEAD request.
  if (!isJson && value instanceof Response) {
    value.headers.forEach((text, name) => setResponseHeader([request, reply], name, text));
    return answer([request, reply], { value: value.body ?? undefined, status: value.status });
  }
  if (status !== undefined) void reply.code(status);
  if (type !== undefined) void reply.type(type);
  if (!isJson && value instanceof ReadableStream && !reply.hasHeader('Content-Type'))
    void reply.type('application/octet-stream');
  return value === undefined ? reply.send() : value;
}

export function setStatus([, reply]: Exchange, status: number): void {
  void reply.code(status);
}

export function setResponseHeader([, reply]: Exchange, name: string, text: string): void {
  void reply.header(name, mergedHeader(name, reply.getHeader(name), text));
}

export function hasAnswered([, reply]: Exchange): boolean {
  return reply.sent || reply.raw.headersSent;
}

/** Fastify answers for a promise that gives nothing, and sends null as JSON. */
export function endsByItself(returned: unknown): boolean {
  return returned !== undefined;
}

export function whenClientLeaves([, reply]: Exchange, stop: Stop): void {
  whenClosed(reply.raw, stop);
}

export function preparedBy([, { statusCode }]: Exchange): Omit<Answer, 'value'> {
  return { status: statusCode === 200 ? undefined : statusCode };
}
