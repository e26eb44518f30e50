import type { Answer } from '../shared/exchange.js';
import type { Exchange } from './request.js';

export function answer([request, reply]: Exchange, { value, status, type }: Answer): unknown {
  // Given a Response, Fastify fails a HEAD request.
  if (value instanceof Response) {
    value.headers.forEach((text, name) => void reply.header(name, text));
    return answer([request, reply], { value: value.body ?? undefined, status: value.status });
  }
  if (status !== undefined) void reply.code(status);
  if (type !== undefined) void reply.type(type);
  if (value instanceof ReadableStream && !reply.hasHeader('Content-Type'))
    void reply.type('application/octet-stream');
  return value === undefined ? reply.send() : value;
}

export function setStatus([, reply]: Exchange, status: number): void {
  void reply.code(status);
}
