// Generated routes under the app's own hooks, prefixes and parsers.
import fastify from 'fastify';
import { beforeAll, expect, test } from 'vitest';
import { generated } from './served.js';

let register;
beforeAll(async () => {
  const routes = {
    inner: '@get /inner @domain inner.test',
    beta: '@get /beta @when isBeta',
    byNumber: '@get /users/{id:\\d+}',
    byName: '@get /users/{name}',
    org: '@get /orgs/{org-id}',
    tenant: '@get /home @domain {tenant}.test',
  };
  const lines = Object.entries(routes).map(
    ([name, tags]) =>
      `/** ${tags} */ export async function ${name}(request, reply) { return ['${name}', request.params]; }`,
  );
  const isBeta = `export const isBeta = ({ query, params, server }) => server.hasRoute && (query.flags?.beta || params.ver === '9');`;
  register = await generated('fastify', [isBeta, ...lines].join('\n'));
});

const answerOf = async (app, url: string, host = 'localhost') => {
  const response = await app.inject({ url, headers: { host } });
  return response.statusCode === 200 ? response.json() : response.statusCode;
};

test.each(['config', 'constraints', 'onRequest'])(
  'checks outlast an onRoute hook that assigns %s',
  async (option) => {
    const app = fastify();
    app.addHook('onRoute', (route) => void (route[option] = option === 'onRequest' ? [] : {}));
    register(app);
    expect(await answerOf(app, '/inner')).toBe(404);
    expect(await answerOf(app, '/beta')).toBe(404);
    expect(await answerOf(app, '/inner', 'inner.test')).toEqual(['inner', {}]);
    expect(await answerOf(app, '/orgs/1')).toEqual(['org', { 'org-id': '1' }]);
  },
);

test("the app's onRequest hooks see declared names, and the host's parameters", async () => {
  const app = fastify();
  app.addHook('onRequest', async ({ params }, reply) => {
    if ([params['org-id'], params['tenant']].includes('no')) await reply.code(403).send();
  });
  app.register(async (plugin) => register(plugin));
  expect(await answerOf(app, '/orgs/no')).toBe(403);
  expect(await answerOf(app, '/home', 'no.test')).toBe(403);
  expect(await answerOf(app, '/home', 'yes.test')).toEqual(['tenant', { tenant: 'yes' }]);
});

test.each(['/v:ver', '/v:ver(^\\d+)', '/:area-v:ver/'])('under the prefix %s', async (prefix) => {
  const app = fastify();
  app.register(async (plugin) => register(plugin, { methodNotAllowed: true }), { prefix });
  const start = prefix.includes('area') ? '/eu-v' : '/v';
  expect(await answerOf(app, `${start}2/users/7`)).toMatchObject([
    'byNumber',
    { ver: '2', id: '7' },
  ]);
  expect((await answerOf(app, `${start}2/users/ann`))[0]).toBe('byName');
  expect(await answerOf(app, `${start}2/beta`)).toBe(404);
  expect((await answerOf(app, `${start}9/beta`))[0]).toBe('beta');
  expect((await app.inject({ method: 'PUT', url: `${start}2/users/7` })).statusCode).toBe(405);
});

test("a predicate gets the query from the app's own parser", async () => {
  const querystringParser = (text: string) => ({ flags: { beta: text === 'flags[beta]' } });
  const app = fastify({ routerOptions: { querystringParser } });
  register(app);
  expect(await answerOf(app, '/beta?flags[beta]')).toEqual(['beta', {}]);
  expect(await answerOf(app, '/beta')).toBe(404);
});

test('the routes that answer 405 are hidden as @fastify/swagger asks', () => {
  const shownWith = (options: object) => {
    const [app, shown] = [fastify(), []];
    app.addHook('onRoute', ({ url, schema }) => void (schema?.['hide'] || shown.push(url)));
    register(app, options);
    return shown;
  };
  expect(shownWith({ methodNotAllowed: true })).toEqual(shownWith({}));
  expect(shownWith({})).toContain('/inner');
});
