// What the compiler makes of the output.
import { expect, test } from 'vitest';
import { docroute } from '../../support/project.js';
import { type Suite } from '../suite.js';

export default (suite: Suite) => {
  const { project, send } = suite;

  test('the output passes tsc 5 and 7 under the strictest flags', async () => {
    const clean = { status: 0, stdout: '', stderr: '' };
    expect([suite.compiled, await project.tsc('--noEmit')]).toEqual([clean, clean]);
  });

  test('the fixture uses every built-in tag', () => {
    const sources = Object.values(project.tree('src/controllers')).join('');
    const unused = [...new docroute.TagRegistry()].filter(
      ({ name }) => !new RegExp(`@${name}\\b`).test(sources),
    );
    const others = suite.target === 'fastify' ? [] : ['onRequest', 'routeOptions'];
    expect(unused.map(({ name }) => name)).toEqual(others);
  });

  test("handlers with the framework's own types", async () => {
    expect((await send('GET /typed/user')).json).toEqual({ user: 'ann' });
    expect((await send('GET /typed/params/7')).json).toEqual({ id: '7' });
    expect((await send('GET /typed/function/7')).json).toEqual({ id: '7' });
    expect(await send('GET /typed/bound/7')).toMatchObject({
      status: 202,
      json: { id: 7, method: 'GET' },
    });
  });
};
