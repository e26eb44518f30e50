// What a handler meant to send, whatever the framework would make of its value.
import { expect, test, vi } from 'vitest';
import { serve } from '../../support/serve.js';
import { OPTIONS, type Suite } from '../suite.js';

export default (suite: Suite) => {
  const { project, send } = suite;

  test.each([
    ['/rows', 200, 'text/csv', 'a,b\n1,2\n'],
    ['/declared/text', 200, 'text/csv', 'a,b\n1,2\n'],
    ['/declared/rows', 200, 'text/csv', 'a,b\n1,2\n'],
    ['/declared/refusal', 403, 'text/plain', 'No.'],
    ['/big/bare', 200, 'application/json', '"9007199254740993"'],
    ['/big/field', 200, 'application/json', '[{"id":"9007199254740993"}]'],
    ['/big/reply', 200, 'application/json', '{"id":"9007199254740993"}'],
    ['/plain', 200, 'text/plain', '{"a":1}'],
  ])('GET %s', async (path, status, type, text) => {
    const answer = await send(`GET /sending${path}`);
    expect(answer).toMatchObject({ status, text });
    expect(answer.headers['content-type'].split(';')[0]).toBe(type);
  });

  test.each(['/circle', '/host-cookie'])('%s is a clean 500', async (path) => {
    const { status, headers } = await send(`GET /sending${path}`);
    expect([status, headers['set-cookie'], headers['cache-control']]).toEqual([
      500,
      undefined,
      undefined,
    ]);
  });

  test.each([204, 205, 304])('a %i has no body, and closes its stream', async (status) => {
    for (const kind of ['events', 'json', 'stream'])
      expect(await send(`GET /sending/empty/${kind}/${status}`)).toMatchObject({
        status,
        text: '',
      });
    await vi.waitFor(() => expect(suite.log).toContain('closed'));
  });

  test('events have names and ids, and a feed can be resumed', async () => {
    expect((await send('GET /sending/named', { 'last-event-id': '6' })).text).toBe(
      'event: tick\nid: 7\ndata: {"n":"7"}\n\nevent: a%0Adata: b\nretry: 5\n\ndata: plain\n\n',
    );
  });

  test.each([
    ['sdk', 500, undefined],
    ['fetched', 500, undefined],
    ['client', 500, undefined],
    ['own', 409, undefined],
    ['exposed', 409, 'a'],
    ['large', 413, undefined],
    ['unexpected', 400, undefined],
  ])('the error "%s" is a %i', async (kind, expected, note) => {
    const onError = vi.fn();
    const client = await serve(project, { ...OPTIONS, errors: 'problem', onError });
    const { status, headers, text } = await client(`GET /sending/error/${kind}`);
    expect([status, headers['x-note'], headers['set-cookie']]).toEqual([expected, note, undefined]);
    expect([text.includes('secret'), onError.mock.calls.length]).toEqual(
      status === 500 ? [false, 1] : [true, 0],
    );
  });
};
