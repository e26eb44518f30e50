// Handlers that hold the framework's response or context, and return something too.
import { describe, expect, test } from 'vitest';
import { load, Project, TARGETS } from '../../support/project.js';
import { APPS, listen, serverOf } from '../../support/serve.js';
import { served } from './served.js';

const EXPRESS = {
  own: 'req, res',
  object: 'res',
  header: 'res.set',
  status: (code: number) => `res.status(${code})`,
  refuse: 'res.status(403).json({})',
  cors: (app) => app.use((_req, res, next) => (res.vary('Origin').cookie('a', '1'), next())),
};
const SPELLINGS = {
  express4: EXPRESS,
  express5: { ...EXPRESS, object: 'response', own: 'request, response' },
  fastify: {
    own: 'request, reply',
    object: 'reply',
    header: 'res.header',
    status: (code: number) => `res.code(${code})`,
    refuse: 'res.code(403).send({})',
    cors: (app) =>
      app
        .addHook(
          'onRequest',
          async (_, reply) => void reply.headers({ vary: 'Origin', 'set-cookie': 'a=1' }),
        )
        .addHook('onSend', () => new Promise((resolve) => setTimeout(resolve, 1))),
  },
  koa: {
    own: 'ctx',
    object: 'ctx',
    header: 'res.set',
    status: (code: number) => `res.status = ${code}`,
    refuse: 'void Object.assign(res, { status: 403, body: {} })',
    cors: (app) => app.use((ctx, next) => (ctx.vary('Origin'), ctx.cookies.set('a', '1'), next())),
  },
  hono: {
    own: 'c',
    object: 'c',
    header: 'res.header',
    status: (code: number) => `res.status(${code})`,
    refuse: 'res.json({}, 403)',
    cors: (app) =>
      app.use((c, next) => {
        c.res.headers.set('Vary', 'Origin');
        c.header('Set-Cookie', 'a=1');
        return next();
      }),
  },
};

describe.each(TARGETS)('%s', (target) => {
  const { own, object, header, status, refuse, cors } = SPELLINGS[target];

  test('what a handler returns is sent, unless it has answered', async () => {
    const source = `const find = async (id) => (id === 1 ? { id } : undefined);
      function remember(user, res) { ${header}('x-user', user); return { user }; }
      /** @get /bound/{id} @param {number} id */
      export function bound(id, res) { ${header}('x-seen', 'yes'); return { id }; }
      /** @get /own @status(202) */
      export async function own(${own}) { ${header}('x-seen', 'yes'); ${status(201)}; return find(1); }
      /** @get /html */
      export function html(${own}) { ${header}('Content-Type', 'text/html'); return '<p>'; }
      /** @get /empty/{id} */
      export function empty(id, res) { ${status(202)}; }
      /** @get /either/{id} @param {number} id */
      export async function either(id, res) { if (id === 0) return ${refuse}; return find(id); }
      /** @get /helper */
      export function helper(${own}) { return remember('ann', res); }
      /** @get /vary */
      export const vary = () => new Response('x', { headers: { Vary: 'Accept', 'Set-Cookie': 'b=2' } });`;
    const send = await served(target, source.replace(/\bres\b/g, object), cors);
    const seen = { 'x-seen': 'yes' };
    expect(await send('GET /bound/1')).toMatchObject({ json: { id: 1 }, headers: seen });
    expect(await send('GET /own')).toMatchObject({ status: 201, json: { id: 1 }, headers: seen });
    expect((await send('GET /html')).headers['content-type']).toMatch(/^text\/html/);
    expect((await send('GET /empty/1')).status).toBe(202);
    expect(await send('GET /either/0')).toMatchObject({ status: 403, json: {} });
    expect((await send('GET /either/1')).json).toEqual({ id: 1 });
    // An async function that gives nothing is Fastify's own to answer.
    expect((await send('GET /either/2')).status).toBe(target === 'fastify' ? 200 : 204);
    expect(await send('GET /helper')).toMatchObject({
      json: { user: 'ann' },
      headers: { 'x-user': 'ann' },
    });
    const { headers } = await send('GET /vary');
    expect(headers.vary).toBe('Origin, Accept');
    expect(headers['set-cookie'].map((cookie) => cookie.slice(0, 3))).toEqual(['a=1', 'b=2']);
  });

  test('CommonJS may export an array of steps', async () => {
    const source = `const pass = (...args) => args.find((arg) => typeof arg === 'function')();
      /** @get /steps */ exports.steps = [pass, () => 'last'];`;
    const project = new Project({ 'src/controllers/a.cjs': source }, target);
    await project.generate();
    const app = APPS[target]();
    const index = Object.keys(project.tree()).find((file) => file.startsWith('index.'));
    load(project.path(`src/routes/${index}`)).registerRoutes(app);
    expect((await (await listen(await serverOf(target, app)))('GET /steps')).text).toBe('last');
  });
});

test.each(['express4', 'express5', 'fastify'] as const)(
  '%s waits for a late answer',
  async (target) => {
    const send = await served(
      target,
      `const waiting = [];
    const later = (res) => setTimeout(() => res.send('late'), 2);
    /** @get /nothing */ export function nothing(req, res) { setTimeout(() => res.send('late'), 2); }
    /** @get /timer */ export const timer = (req, res) => setTimeout(() => res.send('late'), 2);
    /** @get /timer/{id} */ export const boundTimer = async (id, res) => setTimeout(() => res.send('late'), 2);
    /** @get /res */ export function itself(req, res) { later(res); return res; }
    /** @get /res/{id} */ export async function boundItself(id, res) { later(res); return res; }
    /** @get /some/{id} */ export function some(id, res) { if (id === 'now') return { id }; later(res); }`,
    );
    for (const path of ['/nothing', '/timer', '/timer/1', '/res', '/res/1', '/some/1'])
      expect([path, (await send(`GET ${path}`)).text]).toEqual([path, 'late']);
    expect((await send('GET /some/now')).json).toEqual({ id: 'now' });
  },
);

test.each(['express4', 'express5'] as const)('%s: next() and wrappers', async (target) => {
  const send = await served(
    target,
    `const caught = (handler) => (req, res, next) => Promise.resolve(handler(req, res, next)).catch(next);
    /** @get /pass/{id} */ export function pass(id, next) { if (id !== '1') return next(); return 'own'; }
    /** @get /pass/{rest*} */ export const rest = () => new Promise((resolve) => setTimeout(resolve, 2, 'rest'));
    /** @get /quiet */ export const quiet = caught(async () => {});
    /** @get /failing */ export const failing = caught(async () => { throw new Error(); });
    /** @get /unsent */ export const unsent = (req, res) => res.status(202);`,
    (app) => app.set('env', 'test'),
  );
  const lines = ['/pass/1', '/pass/2', '/quiet', '/failing', '/unsent'].map(
    (path) => `GET ${path}`,
  );
  expect(await Promise.all(lines.map((line) => send(line)))).toMatchObject([
    { text: 'own' },
    { text: 'rest' },
    { status: 204 },
    { status: 500 },
    { status: 202 },
  ]);
});

test("Koa's middleware still sees a result, and a context left alone is still a 404", async () => {
  const send = await served(
    'koa',
    `/** @get /a */ export const a = (ctx) => ({ path: ctx.path });
    /** @get /b */ export function b(ctx) { ctx.state.seen = true; }`,
    (app) =>
      app.use(async (ctx, next) => {
        const data = await next();
        if (data) ctx.body = { data };
      }),
  );
  expect((await send('GET /a')).json).toEqual({ data: { path: '/a' } });
  expect((await send('GET /b')).status).toBe(404);
});

test('Fastify awaits a method that takes no done, whether or not it is async', async () => {
  const send = await served(
    'fastify',
    `export class Role { handle(request, reply, role) { return Promise.resolve().then(() => role === 'in' ? undefined : reply.code(403).send()); } }
    export class Done { handle(request, reply, proceed, role) { setTimeout(proceed, 1); } }
    export class Silent { handle(request, reply, role) {} }
    /** @get /in @middleware Role:in, Done:x */ export const a = () => 'in';
    /** @get /out @middleware Role:out */ export const b = () => 'out';
    /** @get /silent @middleware Silent:x */ export const c = () => 'silent';`,
  );
  expect((await send('GET /in')).text).toBe('in');
  expect((await send('GET /out')).status).toBe(403);
  expect(await send('GET /silent')).toMatchObject({
    status: 500,
    text: expect.stringMatching(/must return a promise/),
  });
});

test('Hono knows a Response after an adapter has replaced the global class', async () => {
  const send = await served(
    'hono',
    `const Original = Response;
    /** @get /a */
    export function a() {
      globalThis.Response = class extends Original {};
      return Original.json({ no: 1 }, { status: 403 });
    }`,
  );
  const original = Response;
  try {
    expect(await send('GET /a')).toMatchObject({ status: 403, json: { no: 1 } });
  } finally {
    globalThis.Response = original;
  }
});
