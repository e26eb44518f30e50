import type { Context, Handler, Next } from 'hono';
import { createMiddleware } from 'hono/factory';

interface Env {
  Variables: { user: string };
}

export const signIn = createMiddleware<Env>(async (c, next) => {
  c.set('user', 'ann');
  await next();
});

export async function needsUser(c: Context<Env>, next: Next) {
  return c.var.user ? next() : c.text('no user', 401);
}

/** @group /typed middleware='signIn, needsUser' */
export class TypedController {
  /** @get /user */
  user(c: Context<Env>) {
    return c.json({ user: c.var.user });
  }

  /** @get /params/{id:\d+} */
  async params(c: Context<Env, '/params/:id'>): Promise<Response> {
    return c.json({ id: c.req.param('id') });
  }

  /** @get /bound/{id} status=202 */
  bound(id: number, c: Context) {
    return c.json({ id, method: c.req.method });
  }
}

/** @get /typed/function/{id} */
export const plain: Handler = (c) => c.json({ id: c.req.param('id') });
