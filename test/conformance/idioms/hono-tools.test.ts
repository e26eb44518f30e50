// What Hono's own tools, and its default error handler, make of generated routes.
import { Hono } from 'hono';
import { inspectRoutes } from 'hono/dev';
import { toSSG } from 'hono/ssg';
import { beforeAll, expect, test, vi } from 'vitest';
import { generated } from './served.js';

const app = new Hono();
beforeAll(async () => {
  const register = await generated(
    'hono',
    `export const described = Object.assign((c, next) => next(), { [Symbol.for('spec')]: 'about' });
    /** @get /about @middleware described @status 200 */
    export function about(c) { return c.html('<p>About</p>'); }
    /** @get /data */ export const data = () => ({ a: 1 });
    /** @post /items/{id:\\d+} @middleware described */
    export function item(c) { return c.text('item'); }
    /** @post /fail/{code} */
    export function fail(c) {
      const headers = { 'Retry-After': 5, 'Set-Cookie': ['a=1', 'b=2'] };
      throw Object.assign(new Error('private'), { status: Number(c.req.param('code')), headers });
    }`,
  );
  register(app, { methodNotAllowed: true });
});

test('each route is listed once, beside its middleware', () => {
  const routes = inspectRoutes(app).filter(({ isMiddleware }) => !isMiddleware);
  expect(routes.map(({ method, path }) => `${method} ${path}`)).toEqual([
    'GET /about',
    'GET /data',
    'POST /items/:id',
    'POST /fail/:code',
  ]);
});

test('toSSG writes the pages', async () => {
  const fs = { mkdir: async () => undefined, writeFile: async () => undefined };
  const { files } = await toSSG(app, fs, { dir: 'static' });
  expect(files.sort()).toEqual(['static/about.html', 'static/data.json']);
});

test("a middleware's properties stay, which is where hono-openapi reads its descriptions", () => {
  const described = app.routes.filter(({ handler }) => handler[Symbol.for('spec')] === 'about');
  expect(described.map(({ path }) => path)).toEqual(['/about', '/items/:id']);
});

test.each([
  [503, 'Server Error', 1],
  [429, 'private', 0],
])('a thrown %i keeps its headers', async (status, text, logs) => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  const response = await app.request(`/fail/${status}`, { method: 'POST' });
  expect([response.status, await response.text()]).toEqual([status, text]);
  expect(response.headers.get('retry-after')).toBe('5');
  expect(response.headers.getSetCookie()).toEqual(['a=1', 'b=2']);
  expect(logged).toHaveBeenCalledTimes(logs);
  logged.mockRestore();
});
