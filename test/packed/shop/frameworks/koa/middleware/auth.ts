import type { Context, Next } from 'koa';

export async function auth(ctx: Context, next: Next) {
  if (ctx.get('Authorization')) await next();
  else ctx.status = 401;
}
