// Generated routes inside a router of the app's own, and under tools that read routers.
import { createServer } from 'node:http';
import Router from '@koa/router';
import { beforeAll, expect, test } from 'vitest';
import { APPS, listen } from '../../support/serve.js';
import { generated } from './served.js';

let register;
beforeAll(async () => {
  const routes = {
    fresh: '@get /users/new',
    byNumber: '@get /users/{id:\\d+}',
    byName: '@get /users/{name}',
    org: '@get /orgs/{org-id}',
    tenant: '@get /home @domain {tenant}.test',
    file: '@get /files/{base}.{ext}',
    code: '@get /codes/{code:\\d+}',
  };
  const lines = Object.entries(routes).map(
    ([name, tags]) =>
      `/** ${tags} */ export function ${name}(ctx) { ctx.body = ['${name}', ctx.params, ctx._matchedRoute]; }`,
  );
  register = await generated('koa', lines.join('\n'));
});

async function through(router, options = {}, after = () => undefined) {
  register(router, options);
  after();
  const app = APPS.koa()
    .use(router.routes())
    .use((ctx) => void (ctx.status = 418));
  return listen(createServer(app.callback()));
}

test.each([false, true])('param() goes by declared names, exclusive: %s', async (exclusive) => {
  const router = new Router({ prefix: '/api', exclusive });
  const seen: string[] = [];
  const guard = (name: string) =>
    router.param(name, (value, ctx, next) => {
      seen.push(`${name}=${value}`);
      return value === 'no' ? ctx.throw(403) : next();
    });
  ['org-id', 'ext', 'id'].forEach(guard);
  const send = await through(router, {}, () => void ['tenant', 'name'].forEach(guard));
  const statuses = [];
  for (const path of ['orgs/no', 'orgs/1', 'files/a.no', 'users/7', 'users/ann', 'home'])
    statuses.push((await send(`GET /api/${path}`, { host: 'no.test' })).status);
  expect(statuses).toEqual([403, 200, 403, 200, 200, 403]);
  expect(seen).toEqual(['org-id=no', 'org-id=1', 'ext=no', 'id=7', 'name=ann', 'tenant=no']);
});

test.each([true, 'specificity'])('the most specific route wins with exclusive: %s', async (how) => {
  const router = new Router({ prefix: '/api', exclusive: how as true });
  router.post('/users/new', (ctx) => void (ctx.body = ['byHand']));
  const send = await through(router, { methodNotAllowed: true });
  expect((await send('GET /api/users/new')).json).toEqual(['fresh', {}, '/api/users/new']);
  expect((await send('GET /api/users/7')).json).toEqual([
    'byNumber',
    { id: '7' },
    '/api/users/:id',
  ]);
  expect((await send('GET /api/users/ann')).json[1]).toEqual({ name: 'ann' });
  expect((await send('POST /api/users/new')).json).toEqual(['byHand']);
  expect((await send('PUT /api/users/7')).status).toBe(405);
  expect((await send('GET /api/codes/x')).status).toBe(418);
});

test("with methodNotAllowed, the router's guard leaves other pages alone", async () => {
  const router = new Router().use((ctx, next) => (ctx.get('x-key') ? next() : ctx.throw(401)));
  const send = await through(router, { methodNotAllowed: true });
  expect((await send('GET /elsewhere')).status).toBe(418);
  expect((await send('GET /users/new')).status).toBe(401);
  expect((await send('PUT /users/new', { 'x-key': '1' })).status).toBe(405);
});

test("a tracer that wraps the layers behind app.use, as OpenTelemetry's does, sees the route", async () => {
  const app = APPS.koa();
  const use = app.use.bind(app);
  const traced: string[] = [];
  app.use = (middleware) => {
    for (const layer of middleware.router.stack) {
      layer.stack = layer.stack.map((step) => (ctx, next) => {
        traced.push(ctx._matchedRoute);
        return step(ctx, next);
      });
    }
    return use(middleware);
  };
  register(app, { methodNotAllowed: true });
  const send = await listen(createServer(app.callback()));
  for (const line of ['GET /users/7', 'GET /orgs/1', 'GET /elsewhere']) await send(line);
  expect(traced).toEqual(['/users/:id', '/orgs/:org_id']);
});
