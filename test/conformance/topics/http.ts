// reply(), redirect() and HttpError, and the option that gives every failure one format.
import { afterEach, expect, test, vi } from 'vitest';
import { serve } from '../../support/serve.js';
import { OPTIONS, type Suite } from '../suite.js';

const HOSTILE = 'é"; a=b\r\nX-Evil: 1\\%';

export default (suite: Suite) => {
  const { project, send } = suite;
  const withText = (path: string) =>
    send(`GET /http/text/${path}?text=${encodeURIComponent(HOSTILE)}`);
  afterEach(() => void vi.restoreAllMocks());

  test('reply() sets a status, headers and cookies, and its value is transformed', async () => {
    expect(await send('POST /http/reply')).toMatchObject({
      status: 201,
      text: '{"id":1}',
      headers: {
        'x-count': '3',
        'set-cookie': [
          'sid=a%20b; Path=/; HttpOnly; SameSite=Lax',
          'theme=dark; Max-Age=60; Path=/; SameSite=Strict',
          'old=; Max-Age=0; Path=/; HttpOnly; SameSite=Lax',
        ],
      },
    });
  });

  test.each([
    ['/reply/html', 202, { 'content-type': expect.stringMatching(/^text\/html/) }, '<p>'],
    ['/reply/empty', 204, { 'set-cookie': [expect.stringMatching(/^sid=;/)] }, ''],
    ['/reply/inline', 200, { 'content-disposition': 'inline' }, 'hi'],
    ['/moved', 308, { location: 'https://example.com/a%20b?c=d' }, ''],
  ])('GET %s', async (path, status, headers, text) => {
    expect(await send(`GET /http${path}`)).toMatchObject({ status, headers, text });
  });

  test('a value that fails sets no cookie', async () => {
    const { status, headers } = await send('GET /http/reply/missing');
    expect([status, headers['set-cookie']]).toEqual([500, undefined]);
  });

  test("users' text stays text", async () => {
    const { headers } = await withText('header');
    expect(headers['x-evil']).toBeUndefined();
    expect(headers['x-note']).toBe('%C3%A9"; a=b%0D%0AX-Evil: 1\\%');
    const [note, scoped] = headers['set-cookie'].map((line: string) => line.split('; '));
    expect(decodeURIComponent(note[0])).toBe(`note=${HOSTILE}`);
    expect([note.length, scoped.length]).toEqual([4, 4]);
    expect(await withText('redirect')).toMatchObject({
      status: 302,
      headers: { location: '/to/%C3%A9%22;%20a=b%0D%0AX-Evil:%201%5C%25' },
    });
    expect(await withText('file')).toMatchObject({
      text: 'a,b',
      headers: {
        'content-type': expect.stringMatching(/^text\/csv/),
        'content-disposition': `attachment; filename="__; a=b__X-Evil: 1__"; filename*=UTF-8''${encodeURIComponent(HOSTILE)}`,
      },
    });
  });

  test.each([
    ['/404', { status: 404, title: 'Not Found', detail: 'Said so.', code: 'SAID' }],
    ['/500', { status: 500, title: 'Internal Server Error', detail: 'Said so.', code: 'SAID' }],
    ['/subclass', { status: 410, title: 'Gone', detail: 'It is gone.' }],
    ['/guard', { status: 403, title: 'Forbidden', detail: 'Not you.' }],
  ])('the HttpError of %s is a problem document', async (path, problem) => {
    const { status, headers, json } = await send(`GET /http/error${path}`);
    expect([status, json]).toEqual([problem.status, { type: 'about:blank', ...problem }]);
    expect(headers['content-type']).toMatch(/^application\/problem\+json/);
    expect(suite.log).toEqual([]);
  });

  test("any other error reaches the framework's handler", async () => {
    expect((await send('GET /http/error/plain')).json).toEqual({
      error: 'the password is hunter2',
    });
  });

  test("with errors: 'problem', every failure is one, and a fault is hidden and reported", async () => {
    const onError = vi.fn();
    const options = { ...OPTIONS, errors: 'problem', onError, methodNotAllowed: true };
    const client = await serve(project, options);
    const hidden = { status: 500, title: 'Internal Server Error', detail: 'Internal Server Error' };
    for (const [line, problem] of [
      ['GET /http/error/plain', hidden],
      ['GET /http/error/text', hidden],
      ['GET /http/error/500', hidden],
      ['GET /http/error/circle', hidden],
      ['GET /http/error/503', { status: 503, detail: 'Said so.' }],
      ['GET /http/error/limited', { status: 429, detail: 'Slow down.' }],
      ['GET /http/error/x', { status: 400 }],
      ['PUT /http/moved', { status: 405, title: 'Method Not Allowed' }],
    ] as const) {
      const { status, headers, json } = await client(line);
      expect({ line, status, json }).toMatchObject({ line, status: problem.status, json: problem });
      expect(headers['content-type']).toMatch(/^application\/problem\+json/);
      expect(headers['retry-after']).toBe(status === 429 ? '5' : undefined);
    }
    expect(onError.mock.calls.map(([error]) => error.message)).toEqual([
      'the password is hunter2',
      'the password is hunter2',
      'Said so.',
      expect.stringContaining('circular'),
    ]);
    expect(suite.log).toEqual([]);
  });

  test('without onError, or where that fails, a fault goes to the console', async () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => undefined);
    for (const onError of [undefined, () => Promise.reject(new Error('no log'))]) {
      const client = await serve(project, { ...OPTIONS, errors: 'problem', onError });
      expect((await client('GET /http/error/plain')).status).toBe(500);
    }
    expect(logged.mock.calls.map((args) => args.at(-1).message)).toEqual(
      Array(2).fill('the password is hunter2'),
    );
  });

  test('a misspelt format fails at start-up', async () => {
    await expect(serve(project, { ...OPTIONS, errors: 'json' })).rejects.toThrow('"errors" takes');
  });
};
