import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Callback } from './callbacks.js';
import type { Incoming } from './framework.js';
import { multerEntries, nodeChunks } from './node-uploads.js';

export const uploadedChunks = (request: Incoming, limit: number): Promise<Uint8Array[] | undefined> =>
  nodeChunks(request.raw, limit);
export const takenUpload = (request: Incoming): Promise<[string, unknown][] | undefined> =>
  Promise.resolve(multerEntries(request.raw, request));
/**
 * Fastify refuses a body that it has no parser for, and a parser would serve the whole app. So
 * when it looks at this request's headers to choose one, it is shown none.
 */
function hideUpload(request: FastifyRequest, _reply: FastifyReply, _payload: unknown, done: () => void): void {
  const isOurs =
    /^\s*multipart\/form-data/i.test(request.headers['content-type'] ?? '') &&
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
