import { createServer as http } from 'node:http';
import { bodyParser } from '@koa/bodyparser';
import Router from '@koa/router';
import Koa, { type Context, type Next } from 'koa';
import { failure, report, type AppSettings, type Work } from './shared.js';

export type Incoming = Context;
export type Args = [Context, Next];

export const headerOf = (ctx: Incoming, name: string) => ctx.headers[name];

export function echo([ctx]: Args, action: string) {
  ctx.set('x-action', action);
  ctx.body = report(ctx, action, ctx['params']);
}

export function middleware(work: Work) {
  return async (ctx: Context, next: Next) => {
    const status = await work(ctx, (name) => headerOf(ctx, name));
    if (status) ctx.status = status;
    else await next();
  };
}

export function createServer(register: (app: Koa | Router) => void, settings: AppSettings) {
  const { exact = false, mounted = false } = settings;
  const app = new Koa({ proxy: settings.trustProxy ?? false });
  app.use(async (ctx, next) => {
    try {
      await next();
    } catch (error) {
      Object.assign(ctx, failure(error));
    }
  });
  if (!settings.noBodyParser) app.use(bodyParser());
  const byHand = (path: string, action: string) =>
    new Router().get(path, (ctx, next) => echo([ctx as never, next], action)).routes();
  app.use(byHand('/hand/before', 'before'));
  // Only a router has settings for case and slashes.
  const router = new Router({ prefix: mounted ? '/mounted' : '', strict: exact, sensitive: exact });
  register(mounted || exact ? router : app);
  app.use(router.routes());
  app.use(byHand('/hand/:name', 'after'));
  return http(app.callback());
}
