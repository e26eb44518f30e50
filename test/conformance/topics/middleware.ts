// Which middleware runs for a route, and in which order.
import { expect, test, vi } from 'vitest';
import { serve } from '../../support/serve.js';
import { OPTIONS, SIGNED_IN, type Suite } from '../suite.js';

export default (suite: Suite) => {
  const { project, send, actionOf } = suite;

  test.each([
    ['/order/n/12', ['a', 'byNumber']],
    ['/order/n/ABC', ['c', 'byCode']],
    ['/order/n/abc', ['b', 'byName']],
    ['/hand/12', ['a', 'handNumber']],
    ['/layers/ordered', ['a', 'b', 'c', 'd', 'Layers.ordered']],
    ['/layers/few', ['a', 'd', 'Layers.few']],
    ['/layers/bare', ['Layers.bare']],
    ['/layers/grouped', ['a', 'b', 'd', 'Layers.grouped']],
    ['/layers/listed', ['a', 'b', 'c', 'd', 'Layers.listed']],
    ['/layers/made', ['a', 'b', 'x', 'y', 'Layers.made']],
    ['/layers/made/1', ['a', 'b', 'x', 'y', 'Layers.made']],
    ['/layers/aliased', ['a', 'b', 'auth', 'Layers.aliased']],
    ['/layers/colon', ['a', 'b', '["5","60"]', 'Layers.colon']],
    ['/layers/literal', ['a', 'b', '[5,"x y",true]', 'Layers.literal']],
    ['/layers/own', ['a', 'b', 'own', 'Layers.own']],
    ['/cats', ['auth', 'Crud.list']],
    ['/cats/1', ['auth', 'a', 'Crud.show']],
    ['/dogs/1', ['auth', 'a', 'Dogs.show']],
    ['/one/x', ['a', 'Twice.show']],
    ['/two/x', ['b', 'Twice.show']],
    ['/admin/shops/1/orders/2', ['a', 'b', 'Orders.show']],
    ['/v1/versioned', ['a', 'Versioned.both']],
    ['/ping', ['a', 'Ping.handle']],
  ])('GET %s runs %j', async (path, expected) => {
    await send(`GET ${path}`, SIGNED_IN);
    expect(suite.log).toEqual(expected);
  });

  test("an override with its own route keeps its parent's middleware", async () => {
    expect((await send('POST /dogs/1/remove', SIGNED_IN)).json.trace).toEqual(['auth', 'b']);
    expect(await actionOf('DELETE /dogs/1', SIGNED_IN)).toBe(404);
  });

  test('no spelling of a path gets past its guard', async () => {
    for (const path of [
      '/vault',
      '/vault/',
      '/VAULT/k',
      '/vault//k',
      '/vault/k/',
      '/%76ault/k',
      '/vault/k?x=/open/door',
      '/cats',
      '/dogs/1',
    ]) {
      for (const method of ['GET', 'HEAD'])
        expect([401, 404]).toContain(await actionOf(`${method} ${path}`));
    }
    expect(suite.log).toEqual([]);
    expect(await actionOf('GET /vault', SIGNED_IN)).toBe('Vault.index');
  });

  test('a factory on a class is called once for all its routes', async () => {
    const client = await serve(project, OPTIONS);
    for (const line of [
      'GET /limited/one',
      'PUT /limited/one',
      'GET /limited/two',
      'GET /limited/two/x',
    ])
      await client(line);
    expect(suite.log.filter((entry) => entry.startsWith('count'))).toEqual([
      'count 1',
      'count 2',
      'count 3',
      'count 4',
    ]);
  });

  test('terminate runs after the handler', async () => {
    await send('GET /layers/timed');
    await vi.waitFor(() =>
      expect(suite.log).toEqual(['a', 'b', 'timer', 'Layers.timed', 'terminated']),
    );
  });

  test.each([
    '/fail/reject',
    '/fail/empty',
    '/fail/throw',
    '/layers/rejecting',
    '/layers/silent',
    '/c/broken',
  ])('%s reaches the error handler once', async (path) => {
    expect(await actionOf(`GET ${path}`)).toBe(500);
    expect(suite.log.filter((entry) => entry.length > 1)).toEqual(['error handler']);
  });

  test('middleware sees the current route', async () => {
    expect(JSON.parse((await send('GET /described/1')).json.trace[0])).toEqual({
      name: 'described',
      methods: ['GET'],
      path: '/described/{id}',
      action: 'Described.show',
      meta: { area: 'shop', roles: ['user', 'admin', 'owner'], beta: true, tags: ['docs'] },
    });
  });
};
