import { createAdaptorServer } from '@hono/node-server';
import { Hono, type Context, type Next } from 'hono';
import { failure, report, type AppSettings, type Work } from './shared.js';

export type Incoming = Context;
export type Args = [Context, Next];

export const headerOf = (c: Incoming, name: string) => c.req.header(name);

export function echo([c]: Args, action: string) {
  c.header('x-action', action);
  return c.json(report(c, action, c.req.param()));
}

export function middleware(work: Work) {
  return async (c: Context, next: Next) => {
    const status = await work(c, (name) => headerOf(c, name));
    return status ? c.body(null, status as 401) : next();
  };
}

export function createServer(register: (app: Hono) => void, settings: AppSettings) {
  const app = new Hono({ strict: settings.exact ?? true });
  app.onError((error, c) => {
    const { status, body } = failure(error);
    return c.json(body, status as 500);
  });
  app.get('/hand/before', (c, next) => echo([c, next], 'before'));
  const routes = settings.mounted ? new Hono() : app;
  register(routes);
  if (settings.mounted) app.route('/mounted', routes);
  app.get('/hand/:name', (c, next) => echo([c, next], 'after'));
  return createAdaptorServer({ fetch: app.fetch, overrideGlobalObjects: false });
}
