import type { Incoming } from './framework.js';
import { readNodeBody } from './node-body.js';

export function readBytes(req: Incoming, limit: number): ReturnType<typeof readNodeBody> {
  return readNodeBody(req, req, limit);
}
