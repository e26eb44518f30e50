// What one framework's users rely on in hand-written routes, and must get from generated ones too.
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { load, Project, type Target } from '../support/project.js';
import { APPS, listen, serverOf } from '../support/serve.js';

/** Serves one controller file. `prepare` sets the app up, and may give a router to register on. */
async function served(target: Target, source: string, prepare = (app) => app) {
  const project = new Project({ 'src/controllers/a.js': source }, target);
  await project.generate();
  const app = APPS[target]();
  load(project.path('src/routes/index.js')).registerRoutes(prepare(app));
  return listen(await serverOf(target, app));
}

describe.each(['express4', 'express5'] as const)('%s', (target) => {
  test.each([false, true])('a guard in param() runs once, on a router: %s', async (onRouter) => {
    const seen: string[] = [];
    const send = await served(
      target,
      `/** @get /users/{id} */ export const show = (id) => id;
      /** @group /shops/{id}/items */ export class Items { /** @get */ index() { return []; } }`,
      (app) => {
        const router = onRouter ? load(target.replace('5', '')).Router() : app;
        if (onRouter) app.use(router);
        return router.param('id', (_req, res, next, id) => {
          seen.push(id);
          return id === 'no' ? res.sendStatus(403) : next();
        });
      },
    );
    const statuses = [];
    for (const path of ['/users/no', '/users/1', '/shops/no/items', '/shops/2/items'])
      statuses.push((await send(`GET ${path}`)).status);
    expect([statuses, seen]).toEqual([
      [403, 200, 403, 200],
      ['no', '1', 'no', '2'],
    ]);
  });

  test('param() goes by declared names, and only for the route that answers', async () => {
    const refuse = async (_req, _res, next, value) => {
      if (value !== '1') throw Object.assign(new Error(), { status: 403 });
      next();
    };
    const send = await served(
      target,
      `/** @get /b/{id}.json, /c/{id}.{ext}, /d/{book-id}, /e/{id:\\d+}, /f/{id*} */ export const a = () => 'a';
      /** @get /e/{slug} */ export const b = () => 'b';
      /** @group /m/{id}/x */ export class M { /** @post /p, /q */ other() {} }
      /** @group /m/1/x */ export class N { /** @get /{id}, /{id}/more */ index() { return 'a'; } }
      /** @group /g/{book-id}/h */ export class G { /** @get */ index() { return 'a'; } }`,
      (app) => app.set('env', 'test').param(['id', 'book-id'], refuse),
    );
    for (const path of ['/b/#.json', '/c/#.pdf', '/d/#', '/e/#', '/f/#', '/g/#/h', '/m/1/x/#']) {
      const [good, bad] = [
        await send(`GET ${path.replace('#', '1')}`),
        await send(`GET ${path.replace('#', '2')}`),
      ];
      expect([path, good.text, bad.status]).toEqual([path, 'a', 403]);
    }
    expect((await send('GET /e/hello')).text).toBe('b');
  });
});

describe('fastify', () => {
  test('an async handler may only set the status', async () => {
    const send = await served(
      'fastify',
      '/** @delete /{id} */ export async function a(id, reply) { reply.code(204); }',
    );
    expect((await send('DELETE /1')).status).toBe(204);
  });

  test('a function gets the instance as this', async () => {
    const send = await served(
      'fastify',
      `/** @get /a */ export function a() { return this.word; }
      /** @get /b/{id} */ export function b(id) { return this.word + id; }`,
      (app) => app.decorate('word', 'hi'),
    );
    expect([(await send('GET /a')).text, (await send('GET /b/1')).text]).toEqual(['hi', 'hi1']);
  });
});

describe('koa', () => {
  test('a body that fails while outer middleware waits ends its own request only', async () => {
    const send = await served(
      'koa',
      `/** @get /a */ export const a = () => new Response(new ReadableStream({ start: (stream) => stream.error(new Error('cut')) }));`,
      (app) => app.on('error', () => undefined).use((_ctx, next) => next().then(() => sleep(20))),
    );
    await expect(send('GET /a')).rejects.toThrow('socket hang up');
  });

  test('a parser that leaves a body alone is not reported as missing', async () => {
    const send = await served(
      'koa',
      '/** @post @delete @fromBody(data) */ export const a = (data) => data;',
    );
    for (const [line, type] of [
      ['POST /', 'application/xml'],
      ['DELETE /', 'application/json'],
    ]) {
      expect(await send(line, { 'content-type': type }, '1')).toMatchObject({
        status: 400,
        json: { detail: 'body: was not read by any body parser' },
      });
    }
  });
});

describe('hono', () => {
  test.each(['/plain/1', '/checked/1', '/rest/a/b'])(
    'middleware goes on after an error in %s',
    async (path) => {
      const send = await served(
        'hono',
        `import { HTTPException } from 'hono/http-exception';
      export async function transaction(c, next) { await next(); c.header('x-end', c.error ? 'rollback' : 'commit'); }
      /** @get /plain/{id}, /checked/{id:\\d+}, /rest/{rest*} @middleware transaction */
      export function a(c) { throw new HTTPException(409); }`,
      );
      expect(await send(`GET ${path}`)).toMatchObject({
        status: 409,
        headers: { 'x-end': 'rollback' },
      });
    },
  );

  test('createHandlers() makes a handler, and a validator feeds @fromBody', async () => {
    const send = await served(
      'hono',
      `import { createFactory } from 'hono/factory';
      import { validator } from 'hono/validator';
      export const trimmed = validator('json', ({ name }) => ({ name }));
      /** @post /made, /made/{id:\\d+} */
      export const made = createFactory().createHandlers(trimmed, (c) => c.json(c.req.valid('json')));
      /** @post /bound @middleware trimmed @fromBody(data) */
      export const bound = (data) => data;`,
    );
    for (const path of ['/made', '/made/1', '/bound'])
      expect((await send(`POST ${path}`, {}, { name: 'a', admin: true })).json).toEqual({
        name: 'a',
      });
  });
});
