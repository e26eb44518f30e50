// How a handler's result is sent.
import { expect, test, vi } from 'vitest';
import { type Suite } from '../suite.js';

export default (suite: Suite) => {
  const { send } = suite;

  test.each([
    ['GET /json', 200, 'application/json', '[{"ok":true}]'],
    ['GET /text', 200, 'text/plain', '<b>text</b>'],
    ['GET /zero', 200, 'application/json', '0'],
    ['GET /bytes', 200, 'application/octet-stream', 'hi'],
    ['GET /response', 202, 'text/plain', 'made'],
    ['GET /stream/node', 200, 'application/octet-stream', 'ab'],
    ['GET /stream/web', 201, 'application/octet-stream', 'ab'],
    ['POST /nothing', 204, undefined, ''],
    ['POST /accepted', 202, undefined, ''],
    ['GET /teapot', 418, 'application/json', '{"error":"short and stout"}'],
    ['GET /number/-1.5', 200, 'application/json', '{"id":-1.5}'],
    ['GET /sorted?sort=refused&other=1', 200, 'application/json', '{"other":1}'],
    ['GET /service', 200, 'application/json', '{"name":"db"}'],
  ])('the result of %s is sent', async (line, status, type, text) => {
    const answer = await send(line.replace(' ', ' /bound'));
    expect(answer).toMatchObject({ status, text });
    if (text) expect(answer.headers['content-type'].split(';')[0]).toBe(type);
  });

  test("a Response's cookies stay apart", async () => {
    expect((await send('GET /bound/response')).headers['set-cookie']).toEqual(['a=1', 'b=2']);
  });

  test('a Response streams until the client leaves', async () => {
    const reader = (await fetch(`${suite.origin}/bound/endless`)).body!.getReader();
    expect(Buffer.from((await reader.read()).value).toString()).toBe('first');
    await reader.cancel();
    await vi.waitFor(() => expect(suite.log).toContain('cancelled'), 10_000);
  });

  test.each(['missing', 'objects', 'cut'])(
    'the failing stream "%s" ends its own request only',
    async (name) => {
      expect((await send(`GET /bound/stream/${name}`)).status).toBe(500);
      expect((await send('GET /bound/text')).status).toBe(200);
    },
  );

  test('HEAD answers for a stream or a Response, and closes it', async () => {
    expect((await send('HEAD /bound/response')).status).toBe(202);
    expect((await send('HEAD /bound/stream/missing')).status).toBe(200);
    expect((await send('HEAD /bound/stream/open')).status).toBe(200);
    await vi.waitFor(() => expect(suite.log).toContain('closed'), 10_000);
  });
};
