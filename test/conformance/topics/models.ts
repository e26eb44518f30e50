// Arguments and models that need no tag on the handler, and what a class's tags do for them.
import { expect, test } from 'vitest';
import { type Suite } from '../suite.js';

export default (suite: Suite) => {
  const { send } = suite;

  test.each([
    ['GET /albums/a/tracks/2', { id: 2 }],
    ['PUT /albums/a/tracks/2', { album: 'a', id: 2, params: { album: 'a', track: '2' } }],
    ['GET /remarks/x', { uuid: 'x' }],
    ['PUT /remarks/x', { id: 'x' }],
    ['GET /models', []],
    ['GET /models/x', { boxed: { slug: 'x' } }],
    ['GET /keys/one/1', { id: 1 }],
    ['GET /keys/two/1/x', { own: 1, page: 1, remark: { id: 'x' } }],
    ['GET /keys/two/1/x?page=3', { own: 1, page: 3, remark: { id: 'x' } }],
    ['GET /keys/all/1', { a: '1' }],
    ['GET /keys/all/1/2', { a: '1', b: '2' }],
  ])('%s', async (line, json) => {
    expect((await send(line)).json).toEqual(json);
  });

  test.each([
    ['DELETE /albums/a/tracks/2', 204],
    ['DELETE /albums/a/tracks/x', 400],
    ['GET /keys/one/x', 400],
    ['GET /models/x/text', 200],
    ['GET /models/none/text', 404],
  ])('%s gets a %i', async (line, status) => {
    expect((await send(line)).status).toBe(status);
  });

  test('a handler that is an array runs its steps in turn', async () => {
    expect((await send('GET /steps/function')).text).toBe('last');
    expect(await suite.actionOf('GET /steps/static')).toBe('listed');
    expect(suite.log).toEqual(['first', 'first', 'listed']);
  });

  test.each([
    ['GET', undefined, 200],
    ['DELETE', undefined, 200],
    ['POST', undefined, 422],
    ['POST', { name: 1 }, 422],
    ['POST', { name: 'a' }, 200],
  ])("a class's body schema on %s with %j", async (method, body, status) => {
    expect((await send(`${method} /steps`, {}, body)).status).toBe(status);
  });

  test("a class's body schema checks what a DELETE does bring", async () => {
    expect([400, 422]).toContain((await send('DELETE /steps', {}, { name: 1 })).status);
  });
};
