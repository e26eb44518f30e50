// Bodies with files.
import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, test, vi } from 'vitest';
import { serve } from '../../support/serve.js';
import { OPTIONS, SIGNED_IN, type Suite } from '../suite.js';

const MEMBER = { ...SIGNED_IN, cookie: 'sid=ann' };
const MULTIPART = { 'content-type': 'multipart/form-data; boundary=frontier' };
const PART = '--frontier\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n';

export default (suite: Suite) => {
  const { project, send } = suite;
  const post = async (...entries: [string, string | File][]) => {
    const body = new FormData();
    for (const entry of entries) body.append(...entry);
    const init = { method: 'POST', headers: MEMBER, body };
    return (await fetch(`${suite.origin}/provided/gallery`, init)).json();
  };
  /** Starts an upload, and never ends it. */
  const begin = (url: string, headers: object, bytes: number) => {
    const started = request(url, {
      method: 'POST',
      agent: false,
      headers: { ...MULTIPART, ...headers },
    });
    started.on('error', () => undefined).write(PART + 'x'.repeat(bytes));
    return started;
  };
  const answerTo = async (started: ReturnType<typeof begin>) => {
    const [response] = await once(started, 'response');
    const body = await text(response);
    started.destroy();
    return { status: response.statusCode, body };
  };
  const file = (name: string) => new File([`in ${name}`], name, { type: 'text/plain' });
  const seen = (name: string) => [name, 'text/plain', `in ${name}`];

  test('files are files, other fields are converted, and undeclared ones are dropped', async () => {
    const fields: [string, string][] = [
      ['title', '7'],
      ['count', '7'],
      ['isPublic', 'true'],
      ['__proto__', 'x'],
    ];
    const expected = { title: '7', count: 7, isPublic: true };
    for (const names of [[], ['b'], ['b', 'é']]) {
      const more = names.map((name): [string, File] => ['more', file(name)]);
      expect(await post(...fields, ['cover', file('a')], ...more)).toEqual({
        ...expected,
        files: ['a', ...names].map(seen),
      });
    }
  });

  test('a misfit names its fields, and an empty file input counts as left out', async () => {
    const { errors } = await post(['title', file('a')], ['count', 'x'], ['cover', 'text']);
    expect(errors.map(({ name }) => name)).toEqual(['title', 'count', 'cover']);
    const empty = `${PART.replace('"a"', '""').replace('\r\n\r\n', '\r\nContent-Type: application/octet-stream\r\n\r\n')}\r\n--frontier--\r\n`;
    expect((await send('POST /provided/attachment', MULTIPART, empty)).json.detail).toBe(
      'file: is required',
    );
  });

  test.each([
    ['cut short', MULTIPART, `${PART}abc`],
    [
      'without a boundary',
      { 'content-type': 'multipart/form-data' },
      `${PART}abc\r\n--frontier--\r\n`,
    ],
    ['empty', MULTIPART, ''],
    ['JSON', {}, '{"file":"abc"}'],
  ])('a body that is %s gets a 400', async (_, headers, body) => {
    expect((await send('POST /provided/attachment', headers, body)).json).toMatchObject({
      status: 400,
    });
  });

  test('a guard or a provider refuses before the body is read', async () => {
    for (const headers of [{ cookie: 'sid=ann' }, SIGNED_IN]) {
      const started = begin(`${suite.origin}/provided/gallery`, headers, 10);
      expect((await answerTo(started)).status).toBe(401);
    }
  });

  test('past the limit the answer is 413, before the rest has come', async () => {
    const announced = { 'content-length': String(10 * 2 ** 20 + 1) };
    expect(await answerTo(begin(`${suite.origin}/provided/attachment`, announced, 10))).toEqual({
      status: 413,
      body: expect.stringContaining('"Content Too Large"'),
    });
    const client = await serve(project, { ...OPTIONS, uploadLimit: 1000 });
    const unannounced = begin(`${client.origin}/provided/attachment`, {}, 1000);
    expect((await answerTo(unannounced)).status).toBe(413);
    const end = '\r\n--frontier--\r\n';
    const size = 1000 - PART.length - end.length;
    const body = PART + 'x'.repeat(size) + end;
    expect((await client('POST /provided/attachment', MULTIPART, body)).json).toBe(size);
  });

  test('an upload that is aborted runs no handler, and is no fault', async () => {
    const onError = vi.fn();
    const client = await serve(project, { ...OPTIONS, errors: 'problem', onError });
    const started = begin(`${client.origin}/provided/gallery`, MEMBER, 10);
    await vi.waitFor(() => expect(suite.log).toContain('visitor'), 10_000);
    started.destroy();
    await once(started, 'close').catch(() => undefined);
    expect(
      (await client('POST /provided/attachment', MULTIPART, `${PART}abc\r\n--frontier--\r\n`)).json,
    ).toBe(3);
    expect(suite.log).not.toContain('gallery');
    expect(onError).not.toHaveBeenCalled();
  });
};
