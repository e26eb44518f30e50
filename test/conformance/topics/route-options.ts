// Fastify's route options, and guards that run before the body is read.
import { expect, test } from 'vitest';
import { doc, guards, Project } from '../../support/project.js';
import { SIGNED_IN, type Suite } from '../suite.js';

export default (suite: Suite) => {
  const { target, send } = suite;
  if (target !== 'fastify') {
    test('only Fastify has them, so both tags are reported', async () => {
      const tags = doc('@get /a', '@routeOptions(bodyLimit=1, schema={})', '@onRequest auth');
      const source = `${guards('auth')}${tags}export function a() {}`;
      const { problems } = await new Project({ 'src/controllers/a.js': source }, target).attempt();
      expect(problems.map(({ line, message }) => `${line}: ${message}`)).toEqual([
        expect.stringMatching(`^4: @routeOptions .* the target is ${target}`),
        expect.stringMatching(`^5: @onRequest .* the target is ${target}`),
      ]);
    });
    return;
  }

  test('a schema checks the request, and shapes the response', async () => {
    expect((await send('POST /options/1', SIGNED_IN, {})).status).toBe(400);
    expect((await send('POST /options/1', SIGNED_IN, { name: 'ann', secret: 1 })).json).toEqual({
      name: 'ann',
    });
  });

  test('bodyLimit applies, and an onRequest guard comes before it', async () => {
    const large = { name: 'x'.repeat(100) };
    expect((await send('POST /options/1', SIGNED_IN, large)).status).toBe(413);
    expect((await send('POST /options/1', {}, large)).status).toBe(401);
    expect((await send('POST /options/1', {}, '{ no JSON')).status).toBe(401);
  });

  test("hooks and config add to the class's, and checks still hold", async () => {
    expect((await send('GET /options/1', SIGNED_IN)).json).toMatchObject({
      area: 'inner',
      limit: { max: 5, window: 60_000 },
      shared: true,
    });
    expect(suite.log).toEqual(['auth', 'x', 'y', 'c', 'd', 'a']);
    expect((await send('GET /options/x', SIGNED_IN)).status).toBe(404);
  });

  test('@withoutMiddleware removes an onRequest guard', async () => {
    expect((await send('GET /options/open')).json).toEqual({ route: '/options/open' });
  });
};
