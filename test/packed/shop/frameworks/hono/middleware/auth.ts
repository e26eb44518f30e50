import type { MiddlewareHandler } from 'hono';

export const auth: MiddlewareHandler = async (c, next) =>
  c.req.header('Authorization') ? next() : c.body(null, 401);
