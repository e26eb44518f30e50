// What Express's users rely on in hand-written routes, and must get from generated ones too.
import { createServer } from 'node:http';
import { describe, expect, test } from 'vitest';
import { load } from '../../support/project.js';
import { APPS, listen } from '../../support/serve.js';
import { generated, served } from './served.js';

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

test('a long stream under compression leaves no listeners behind', async () => {
  const source = `import { randomBytes } from 'node:crypto';
    import { Readable } from 'node:stream';
    /** @get /a */ export const a = () => Readable.from(Array.from({ length: 30 }, () => randomBytes(65536)));`;
  const app = APPS.express5().use(load('compression')({ filter: () => true }));
  (await generated('express5', source))(app);
  const warnings: string[] = [];
  const note = ({ name }: Error) => warnings.push(name);
  process.on('warning', note);
  const response = await fetch(`${(await listen(createServer(app))).origin}/a`);
  const { byteLength } = await response.arrayBuffer();
  process.off('warning', note);
  expect([response.headers.get('content-encoding'), byteLength, warnings]).toEqual([
    'gzip',
    30 * 65536,
    [],
  ]);
});
