import type { FastifyReply, FastifyRequest, HookHandlerDoneFunction } from 'fastify';
import type { Answer, RequestPart } from './callbacks.js';
import { jsonText, needsJsonText } from './json.js';

export type Incoming = FastifyRequest;

export type Exchange = [request: FastifyRequest, reply: FastifyReply, done?: HookHandlerDoneFunction];

export function partOf(request: Incoming, part: RequestPart): unknown {
  return request[part];
}

export function answer([request, reply]: Exchange, { value, status, type }: Answer): unknown {
  // A route's response schema has its own way with a bigint.
  if (!(value instanceof Uint8Array) && needsJsonText(value) && !request.routeOptions.schema?.response)
    return answer([request, reply], { value: jsonText(value), status, type: type ?? 'application/json' });
  if (status !== undefined) void reply.code(status);
  if (type !== undefined) void reply.type(type);
  return value === undefined ? reply.send() : value;
}
