import type { Context } from 'koa';
import type { NodeRequest } from '../shared/uploads/chunks.js';

export function nodeRequestOf(ctx: Context): NodeRequest {
  return ctx.req;
}
