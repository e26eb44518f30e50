// A handler's types as its contract.
import { expect, test } from 'vitest';
import type { Suite } from '../suite.js';

const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

export default ({ send, target }: Suite) => {
  const post = (path: string, body: unknown, headers = {}) =>
    send(`POST /contracts/${path}`, headers, body);
  const get = (path: string, headers = {}) => send(`GET /contracts/${path}`, headers);
  const faultsOf = ({ status, json }) =>
    status === 400
      ? json.errors.map((fault) => `${fault.in} ${fault.name}: ${fault.message}`)
      : status;
  const user = { email: 'ada@example.com', age: 36 };

  test('a body and a query are parsed by their types, and undeclared fields are stripped', async () => {
    expect(
      await post('users?invite=true&other=1', { ...user, born: '1990-02-03', isAdmin: true }),
    ).toMatchObject({
      status: 201,
      text: JSON.stringify({
        body: { ...user, born: 'Date 1990-02-03T00:00:00.000Z' },
        query: { invite: true },
      }),
    });
  });

  test('a body that no parser took does not pass for an empty object', async () => {
    expect((await post('labels', '{"a":{}}', { 'content-type': 'text/plain' })).status).toBe(415);
    expect((await post('labels', {})).status).toBe(200);
  });

  test('a misfit gets a problem document with every fault', async () => {
    const refused = await post('users?invite=maybe', { age: 'old', born: '1990-02-30' });
    expect(refused.headers['content-type']).toMatch(/^application\/problem\+json/);
    expect(faultsOf(refused)).toEqual([
      'body email: is required',
      'body age: must be a number',
      'body born: must be a date such as 2030-01-31 or 2030-01-31T12:00:00Z',
      'query invite: must be true or false',
    ]);
    expect(faultsOf(await post('users', undefined))).toEqual(['body body: is required']);
    expect(faultsOf(await post('users', [user]))).toEqual(['body body: must be an object']);
  });

  test('a form is converted, and JSON is not', async () => {
    expect((await post('users', 'email=ada%40example.com&age=36&born=', FORM)).json.body).toEqual(
      user,
    );
    expect(faultsOf(await post('users', { ...user, age: '36' }))).toEqual([
      'body age: must be a number',
    ]);
    const lines = 'lines[0][sku]=sku-1&lines[0][count]=2&lines[1][sku]=sku-2';
    expect((await post('orders', lines, FORM)).json.lines).toEqual([
      { sku: 'sku-1', count: 2 },
      { sku: 'sku-2', count: 1 },
    ]);
  });

  test('a fault stands under its path, in the member of a union that was meant', async () => {
    const order = {
      lines: [{ sku: 'sku-1', count: 0 }, { sku: 'x' }],
      payment: { method: 'card', last4: '1' },
    };
    expect(faultsOf(await post('orders', order)).sort()).toEqual([
      'body lines.0.count: must be at least 1',
      'body lines.1.sku: must have the form sku-{number}',
      'body payment.last4: must match ^\\d{4}$',
    ]);
    expect(faultsOf(await post('orders', { lines: [], payment: { method: 'cash' } }))).toEqual([
      'body payment.method: must be one of card, bank',
    ]);
    expect(faultsOf(await post('orders', { lines: Array(150).fill({}) }))).toHaveLength(100);
    expect((await post('orders', { lines: [], total: '9007199254740993' })).json.total).toBe(
      '9007199254740993n',
    );
  });

  test('nesting past the limit is refused', async () => {
    const nested = (levels: number) =>
      `${'{"name":"a","folders":['.repeat(levels)}${']}'.repeat(levels)}`;
    expect((await post('folders', nested(128))).status).toBe(200);
    for (const levels of [129, 3000])
      expect(faultsOf(await post('folders', nested(levels)))).toEqual([
        'body body: is nested more than 256 levels deep',
      ]);
  });

  test('constructor is only a key, and __proto__ is dropped', async () => {
    expect((await post('labels', { constructor: {}, toString: { constructor: 1 } })).json).toEqual({
      keys: ['constructor', 'toString'],
      isPlain: true,
    });
    const answer = await post('labels', '{"__proto__":{"isAdmin":true}}');
    // The parsers of these two refuse such a body themselves.
    if (target === 'fastify' || target === 'koa') expect(answer.status).toBeGreaterThanOrEqual(400);
    else expect(answer.json).toEqual({ keys: [], isPlain: true });
  });

  test('a query has defaults, lists and brackets', async () => {
    expect((await get('search')).json).toEqual({ page: 1 });
    expect(
      (await get('search?page=2&tags=a&since=2030-01-31T12:00:00%2B01:00&order=asc')).json,
    ).toEqual({ page: 2, tags: ['a'], since: 'Date 2030-01-31T11:00:00.000Z', order: 'asc' });
    expect(
      (await get('search?tags[]=a&tags[]=b&filter[ids]=1&filter[ids]=2&filter[open]=0')).json,
    ).toEqual({ page: 1, tags: ['a', 'b'], filter: { ids: [1, 2], open: false } });
    expect(faultsOf(await get('search?page=1&page=2&order=up&filter[ids]=x'))).toEqual([
      'query page: must be a number',
      'query order: must be one of asc, desc',
      'query filter.ids.0: must be a number',
    ]);
  });

  test('params and headers are parsed by their types', async () => {
    expect((await get('days/2030-01-31/2', { 'x-ids': '1, 2' })).json).toEqual({
      params: { day: 'Date 2030-01-31T00:00:00.000Z', slot: 2 },
      headers: { 'X-Ids': [1, 2] },
    });
    expect(faultsOf(await get('days/2030-01-31/3'))).toEqual([
      'params slot: must be one of 1, 2',
      'headers X-Ids: is required',
    ]);
    expect((await get('ids', { ids: '1,2' })).json).toEqual([1, 2]);
  });

  test('@fromBody keeps undeclared fields, and fills in no default', async () => {
    const line = { note: 'kept', sku: 'sku-1', count: 2 };
    expect((await post('tagged', line)).text).toBe(JSON.stringify(line));
    expect(faultsOf(await post('tagged', { sku: 'sku-1' }))).toEqual(['body count: is required']);
  });

  test('a schema sees a header in any case and one value as a list, and loses no other value', async () => {
    expect((await get('schemas?tag=a&at=2030-01-31', { 'x-mode': 'fast' })).json).toEqual({
      query: { tag: ['a'] },
      mode: 'fast',
      at: 'Date 2030-01-31T00:00:00.000Z',
    });
    const { status, json } = await get('schemas?tag=a&page=x', { 'x-mode': 'fast' });
    expect([status, json.errors.map(({ name }) => name)]).toEqual([422, ['page']]);
  });
};
