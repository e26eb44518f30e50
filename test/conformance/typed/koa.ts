import type { RouterContext, RouterMiddleware } from '@koa/router';
import type { Context, Middleware, Next, ParameterizedContext } from 'koa';

type Authed = ParameterizedContext<{ user: string }>;

export const signIn: Middleware<{ user: string }> = async (ctx, next) => {
  ctx.state.user = 'ann';
  await next();
};

export function needsUser(ctx: Authed, next: Next) {
  return ctx.state.user ? next() : ctx.throw(401);
}

/** @group /typed middleware='signIn, needsUser' */
export class TypedController {
  /** @get /user */
  user(ctx: Authed) {
    ctx.body = { user: ctx.state.user };
  }

  /** @get /params/{id:\d+} */
  async params(ctx: RouterContext) {
    ctx.body = { id: ctx.params['id'] };
  }

  /** @get /bound/{id} status=202 */
  bound(id: number, ctx: Context) {
    ctx.body = { id, method: ctx.method };
  }
}

/** @get /typed/function/{id} */
export const plain: RouterMiddleware = (ctx) => void (ctx.body = { id: ctx.params['id'] });
