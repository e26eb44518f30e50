import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Callback } from '../shared/callback.js';
import type { NodeRequest } from '../shared/uploads/chunks.js';
import { isMultipart } from '../shared/uploads/upload.js';

export function nodeRequestOf(request: FastifyRequest): NodeRequest {
  return request.raw;
}

/**
 * Fastify refuses a body that it has no parser for, and a parser would serve the whole app. So
 * when it looks at this request's headers to choose one, it is shown none.
 */
function hideUpload(
  request: FastifyRequest,
  _reply: FastifyReply,
  _payload: unknown,
  done: () => void,
): void {
  const isOurs =
    isMultipart(request.headers) &&
    !/^(?:GET|HEAD|TRACE)$/.test(request.method) &&
    !request.server.hasContentTypeParser('multipart/form-data');
  const get = (): object => {
    Reflect.deleteProperty(request, 'headers');
    return {};
  };
  if (isOurs) Object.defineProperty(request, 'headers', { get, configurable: true });
  done();
}

export function leftUnparsed(read: Callback): Callback {
  return Object.assign(read, { preParsing: hideUpload });
}
