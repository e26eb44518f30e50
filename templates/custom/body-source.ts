import { partOf, type Incoming } from './framework.js';
import { readNodeBody, type NodeRequest } from './node-body.js';

/** Unless the request is Node's own, its body is whatever `partOf` gives. */
export async function readBytes(request: Incoming, limit: number): ReturnType<typeof readNodeBody> {
  if ('readableDidRead' in request) return readNodeBody(request as NodeRequest, request as NodeRequest, limit);
  return (await partOf(request, 'body')) === undefined ? new Uint8Array() : 'consumed';
}
