import type { FastifyReply, FastifyRequest, HookHandlerDoneFunction } from 'fastify';
import type { Answer, RequestPart } from './callbacks.js';

export type Incoming = FastifyRequest;

export type Exchange = [request: FastifyRequest, reply: FastifyReply, done?: HookHandlerDoneFunction];

export function partOf(request: Incoming, part: RequestPart): unknown {
  return request[part];
}

export function answer([, reply]: Exchange, { value, status, type }: Answer): unknown {
  if (status !== undefined) void reply.code(status);
  if (type !== undefined) void reply.type(type);
  return value === undefined ? reply.send() : value;
}
