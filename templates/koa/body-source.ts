import type { Incoming } from './framework.js';
import { readNodeBody } from './node-body.js';

export function readBytes(ctx: Incoming, limit: number): ReturnType<typeof readNodeBody> {
  return readNodeBody(ctx.req, ctx.req, limit);
}
