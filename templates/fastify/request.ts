import type { FastifyReply, FastifyRequest, HookHandlerDoneFunction } from 'fastify';
import type { RequestPart } from '../shared/exchange.js';

export type Incoming = FastifyRequest;

export type Exchange = [
  request: FastifyRequest,
  reply: FastifyReply,
  done?: HookHandlerDoneFunction,
];

export function originOf(request: FastifyRequest): { host: string; scheme: string } {
  return { host: request.host, scheme: request.protocol ?? 'http' };
}

export function partOf(request: FastifyRequest, part: RequestPart): unknown {
  return request[part];
}

export function setPart(
  request: FastifyRequest,
  part: Exclude<RequestPart, 'headers'>,
  value: unknown,
): void {
  request[part] =
    part === 'params' ? { ...(request.params as object), ...(value as object) } : value;
}
