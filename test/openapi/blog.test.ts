import { createServer } from 'node:http';
import { createConfig, lintFromString } from '@redocly/openapi-core';
import { expect, test, vi } from 'vitest';
import { blogApp, blogProject } from '../support/blog.js';
import { misfitsIn } from '../support/openapi.js';
import { load } from '../support/project.js';
import { answerTo, requestsFor } from '../support/sample-requests.js';
import { listen } from '../support/serve.js';

const project = blogProject().transpile();
const document = JSON.parse(project.read('openapi.json'));
vi.stubEnv('APP_ENV', 'local');

test("the example's document passes Redocly's recommended rules", async () => {
  const config = await createConfig({ extends: ['recommended'] });
  const lint = (source: object) => lintFromString({ source: JSON.stringify(source), config });
  const found = (await lint(document)).map(
    ({ severity, ruleId, location }) =>
      `${severity} ${ruleId} ${location[0].pointer?.split('/')[2]}`,
  );
  // These routes refuse nothing, and the first only redirects.
  expect(found.sort()).toEqual([
    'warn operation-2xx-response ~1',
    ...['', 'debug', 'feed', 'news'].map((path) => `warn operation-4xx-response ~1${path}`),
  ]);
});

test("every answer of the example's routes fits its document, which a first run gives too", async () => {
  for (const made of ['src/routes', 'openapi.json']) project.remove(made);
  const { routes, notes } = await project.generate();
  expect([notes, JSON.parse(project.read('openapi.json'))]).toEqual([[], document]);
  const { origin } = await listen(createServer(await blogApp(project)));
  const misfitOf = misfitsIn(document);
  const seen = new Set<string>();
  // Deleting comes last, since the other routes need the post.
  routes.sort(
    (a, b) => Number(a.methods.includes('DELETE')) - Number(b.methods.includes('DELETE')),
  );
  for (const route of routes) {
    for (const token of ['author-token', 'admin-token']) {
      const signedIn = { authorization: `Bearer ${token}` };
      const [{ method, operation, whole, bare }] = await requestsFor(route, document, signedIn);
      for (const request of [whole, bare, { ...bare, headers: signedIn }]) {
        const answer = await answerTo(origin, request, route.path === '/feed');
        expect(
          misfitOf(operation, answer),
          `${method} ${request.path} ${answer.text}`,
        ).toBeUndefined();
        seen.add(`${operation.operationId} ${answer.status}`);
      }
    }
  }
  const successes = Object.values(document.paths)
    .flatMap((item) => Object.values(item))
    .map(({ operationId, responses }) => `${operationId} ${Object.keys(responses)[0]}`);
  expect(successes.filter((each) => !seen.has(each))).toEqual([]);
  expect([...seen]).toEqual(
    expect.arrayContaining(['me 401', 'posts.destroy 403', 'posts.destroy 404', 'posts.store 422']),
  );
});

test('an answer that does not fit is found out', () => {
  const misfitOf = misfitsIn(document);
  const post = (status: number, type: string, text: string) =>
    misfitOf(document.paths['/posts/{post}'].get, {
      status,
      headers: { 'content-type': type },
      text,
    });
  expect(post(200, 'application/json', '{"id":1,"title":"a"}')).toContain('body');
  expect(post(200, 'text/plain', 'a')).toContain('text/plain');
  expect(post(418, 'application/json', '{}')).toContain('418');
});

test('the example serves a docs page for its document', async () => {
  const app = (await blogApp(project)).use('/docs', load(project.path('build/docs.js')).docs);
  const send = await listen(createServer(app));
  expect((await send('GET /docs/')).text).toContain('./swagger-initializer.js');
  expect((await send('GET /docs/swagger-initializer.js')).text).toContain("url: 'openapi.json'");
  expect((await send('GET /docs/swagger-ui-bundle.js')).status).toBe(200);
  expect((await send('GET /docs/openapi.json')).json).toEqual(document);
});
