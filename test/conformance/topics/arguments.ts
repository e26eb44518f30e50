// How a handler's arguments are read, converted and refused.
import { expect, test } from 'vitest';
import { serve } from '../../support/serve.js';
import { OPTIONS, SIGNED_IN, type Suite } from '../suite.js';

export default (suite: Suite) => {
  const { project, send, actionOf } = suite;

  test('arguments are converted by their declared types', async () => {
    const token = { 'x-token': 't' };
    expect((await send('GET /bound/types/b/9007199254740993?draft=false', token)).json).toEqual({
      id: 'b',
      big: '9007199254740994',
      page: 1,
      token: 't',
      draft: false,
      size: 20,
    });
    expect(
      (await send('GET /bound/types/b/1/2?draft=1&order=asc&ids=1&ids=2&size=5', token)).json,
    ).toMatchObject({ page: 2, draft: true, order: 'asc', ids: [1, 2], size: 5 });
    expect((await send('GET /bound/types/b/1?draft=1&ids=3', token)).json.ids).toEqual([3]);
    expect(await send('POST /bound/body', {}, { a: [1] })).toMatchObject({
      status: 201,
      json: { a: [1] },
    });
    expect((await send('POST /bound/fields', {}, { title: 'x', count: 2 })).json).toEqual({
      title: 'x',
      count: 2,
    });
  });

  test.each([
    ['GET /number/1x', undefined, 400, ['id']],
    ['GET /number/0x10', undefined, 400, ['id']],
    ['GET /number/%20', undefined, 400, ['id']],
    ['GET /number/9007199254740993', undefined, 400, ['id']],
    [
      'GET /types/b/1.5?order=up&size=&ids=x&draft=1&draft=1',
      undefined,
      400,
      ['big', 'x-token', 'draft', 'order', 'ids', 'size'],
    ],
    ['POST /body', undefined, 400, ['body']],
    ['POST /fields', { title: 5 }, 400, ['title']],
    [
      'POST /users?size=99',
      { name: ' ', address: { zip: 'x' } },
      422,
      ['name', 'address.zip', 'size'],
    ],
    ['GET /users/11', undefined, 404, ['user']],
    ['GET /users/11/articles/a', undefined, 404, ['user']],
    ['GET /users/1/articles/none', undefined, 404, ['article']],
  ])('%s is refused as a problem that names its fields', async (line, body, status, names) => {
    const answer = await send(line.replace(' ', ' /bound'), SIGNED_IN, body);
    expect(answer).toMatchObject({ status, json: { status } });
    expect(answer.headers['content-type']).toMatch(/^application\/problem\+json/);
    expect(answer.json.errors.map(({ name }) => name)).toEqual(names);
  });

  test('the handler gets what the schemas parsed', async () => {
    expect(
      (await send('POST /bound/users?size=5', SIGNED_IN, { name: ' Ann ', admin: true })).json,
    ).toEqual({ user: { name: 'Ann' }, size: 5 });
  });

  test('no body parser is needed', async () => {
    const client = await serve(project, OPTIONS, { noBodyParser: true });
    expect(await client('POST /bound/body', {}, { a: 1 })).toMatchObject({
      status: 201,
      json: { a: 1 },
    });
  });

  test("a body that the parser passes over is the client's fault", async () => {
    const { status } = await send(
      'POST /bound/users',
      { ...SIGNED_IN, 'content-type': 'application/xml' },
      '<a/>',
    );
    expect(status).toBe(415);
  });

  test('models are looked up, after the middleware', async () => {
    expect([
      await actionOf('GET /bound/users/1'),
      await actionOf('POST /bound/users'),
      suite.log,
    ]).toEqual([401, 401, []]);
    expect((await send('GET /bound/users/1', SIGNED_IN)).json).toEqual({ id: 1 });
    expect((await send('GET /bound/users/2/articles/hi')).json).toEqual({
      value: 'hi',
      key: 'slug',
      owner: 2,
      withTrashed: true,
    });
  });
};
