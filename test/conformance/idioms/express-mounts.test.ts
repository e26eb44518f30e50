// What a route sees of its mount on Express, and how generated routes stand beside the app's own.
import { createServer } from 'node:http';
import { describe, expect, test } from 'vitest';
import { load } from '../../support/project.js';
import { listen } from '../../support/serve.js';
import { generated } from './served.js';

const SEEN = `const seen = (req, res) => { res.json([req.baseUrl, req.path, req.route.path]); };\n`;
const route = (tags: string, name: string) =>
  `/** ${tags} */ export const ${name} = (req, res) => { seen(req, res); };\n`;
const method = (tags: string, name: string) =>
  `/** ${tags} */ ${name}(req, res) { seen(req, res); }\n`;

describe.each(['express4', 'express5'] as const)('%s', (target) => {
  const express = load(target.replace('5', ''));
  const clientOf = (app) => listen(createServer(app));

  test('a route sees its declared prefix, whatever its neighbours are', async () => {
    const crowd = Array.from({ length: 70 }, (_, n) => method(`@get /deep/er/r${n}`, `r${n}`));
    const register = await generated(
      target,
      `${SEEN}${route('@get /admin/stats', 'stats')}
      /** @group /shops/{shop} */ export class Shops {
        ${method('@get /items/{id}', 'item')}${method('@get', 'index')}
        ${method('@get /about noPrefix=true', 'about')}${method('@get /x @prefix front', 'front')}
      }
      /** @group parent=Shops prefix=orders */ export class Orders { ${method('@get /open', 'open')} }
      /** @group /{lang?}/docs */ export class Docs { ${method('@get /intro/one', 'intro')} }
      /** @group /big */ export class Big { ${crowd.join('')} }
      export class Versioned { ${method('@get /a/b version=v2', 'show')} }`,
      {},
      { versions: { v2: { default: false } } },
    );
    const app = express();
    register(app);
    const router = express.Router();
    register(router);
    const send = await clientOf(app.use('/outer', router));
    for (const [baseUrl, path, pattern = path] of [
      ['', '/admin/stats'],
      ['/shops/1', '/items/2', '/items/:id'],
      ['/shops/1', '/'],
      ['', '/about'],
      ['/front/shops/1', '/x'],
      ['/shops/1/orders', '/open'],
      ['/docs', '/intro/one'],
      ['/fr/docs', '/intro/one'],
      ['/big', '/deep/er/r69'],
      ['/v2', '/a/b'],
    ]) {
      for (const outer of ['', '/outer']) {
        const { json } = await send(`GET ${outer}${baseUrl}${path}`);
        expect(json).toEqual([outer + baseUrl, path, pattern]);
      }
    }
  });

  // A parameter in any prefix puts all routers behind the index.
  const INDEXED = `/** @group /{tenant}/x */ export class X { ${method('@get', 'index')} }`;

  test.each(['', INDEXED])("a doubled slash does not get past the app's guard %#", async (more) => {
    const register = await generated(
      target,
      `${SEEN}${more}${route('@get /plain/secret', 'plain')}
      /** @group /panel */ export class Panel { ${method('@get /secret', 'secret')} }`,
    );
    const app = express().use(['/panel/secret', '/plain/secret'], (_, res) => res.sendStatus(403));
    register(app);
    const send = await clientOf(app);
    for (const prefix of ['/panel', '/plain']) {
      expect((await send(`GET ${prefix}/secret`)).status).toBe(403);
      expect((await send(`GET ${prefix}//secret`)).status).toBe(404);
    }
  });

  test('a strict router answers / under its mount, and no prefix with a slash', async () => {
    const register = await generated(
      target,
      `${SEEN}${route('@get /', 'root')}
      /** @group /users */ export class Users { ${method('@get', 'index')} }`,
    );
    const router = express.Router({ strict: true });
    register(router);
    const send = await clientOf(express().use('/api', router));
    const statuses = [];
    for (const path of ['/api/', '/api', '/api/users', '/api/users/'])
      statuses.push((await send(`GET ${path}`)).status);
    expect(statuses).toEqual([200, 200, 200, 404]);
  });

  test('OPTIONS is answered as for routes written on the app', async () => {
    const register = await generated(target, SEEN + route('@get /users', 'list'), {
      'src/controllers/b.js': `/** @file(two) */ import 'node:http';\n${SEEN}${route('@post /users', 'store')}
        ${route('@options /users @domain other.test', 'preflight')}`,
    });
    const nothing = () => undefined;
    const byHand = (app) => app.get('/users', nothing).post('/users', nothing);
    for (const addLater of [
      nothing,
      (app) => app.put('/users', nothing).options('/other', nothing),
      (app) => app.options('/users', (_req, res) => res.status(204).set('Allow', 'cors').end()),
      (app) => app.options('/users', (_req, _res, next) => next()),
      (app) => app.use(express.Router().options('/users', (_req, res) => res.sendStatus(202))),
    ]) {
      const [ours, theirs] = await Promise.all(
        [register, byHand].map(async (addRoutes) => {
          const app = express();
          addRoutes(app);
          addLater(app);
          const { status, headers } = await (await clientOf(app))('OPTIONS /users');
          return [status, headers.allow?.split(/, ?/).sort()];
        }),
      );
      expect(ours).toEqual(theirs);
    }

    const app = express();
    register(app);
    const send = await clientOf(app.use((_req, res) => res.sendStatus(404)));
    expect((await send('OPTIONS /users')).headers.allow).toMatch(/GET.*POST/);
  });

  test.each(['', INDEXED])(
    'a route that rewrites the URL hands on to the new one %#',
    async (more) => {
      const register = await generated(
        target,
        `/** @get /old */ export function old(req, res, next) { req.url = '/shop/new'; next(); }
      ${SEEN}${more}/** @group /shop */ export class Shop { ${method('@get /new', 'fresh')} }`,
      );
      const app = express();
      register(app);
      expect((await (await clientOf(app))('GET /old')).json).toEqual(['/shop', '/new', '/new']);
    },
  );

  test("a template's own middleware and routes keep their place", async () => {
    const template = `<%= it.imports %>
      <% for (const routine of it.functions) { %><%= routine.opening %>
      const mark = (word) => (req, res, next) => { res.append('x-ran', word); next(); };
      <% for (const group of routine.groups) { %><%= group.setup.join('\\n') %>
      const <%= group.router %> = router().use(mark('inside'));
      app.use(<%= group.prefix %>, <%= group.router %>);
      <%= group.routes.map((route) => route.code).join('\\n') %>
      app.use(mark('after')).get('/health', (req, res) => res.end());
      <% } %>}<% } %>`;
    const register = await generated(
      target,
      `${SEEN}/** @group /a */ export class A { ${method('@get', 'index')} }
      /** @group /b */ export class B { ${method('@get', 'index')} }`,
      { 'templates/routes.eta': template },
      { templates: 'templates' },
    );
    const app = express();
    register(app);
    const send = await clientOf(app);
    const ran = [];
    for (const path of ['/a', '/b', '/health'])
      ran.push((await send(`GET ${path}`)).headers['x-ran']);
    expect(ran).toEqual(['inside', 'after, inside', 'after']);
  });
});
