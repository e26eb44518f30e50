// One reading of each request, with or without the framework's body parser.
import { beforeAll, describe, expect, test } from 'vitest';
import { serve, type Client } from '../../support/serve.js';
import { OPTIONS, type Suite } from '../suite.js';

const typed = (type: string) => ({ 'content-type': type });
const FORM = typed('application/x-www-form-urlencoded');

function formOf(...entries: [string, string | Blob][]) {
  const form = new FormData();
  for (const entry of entries) form.append(...entry);
  return form;
}

export default (suite: Suite) => {
  const { project, send, target } = suite;
  const get = (path: string) => send(`GET /decoding${path}`);
  const upload = async (path: string, body: FormData, method = 'POST', origin = suite.origin) => {
    const response = await fetch(`${origin}/decoding${path}`, { method, body });
    return { status: response.status, json: await response.json() };
  };
  let bare: Client;
  beforeAll(async () => {
    bare = await serve(project, { ...OPTIONS, bodyLimit: 200_000 }, { noBodyParser: true });
  });

  describe.each(['with', 'without'])('%s a parser', (kind) => {
    const client: Client = ((...args) => (kind === 'with' ? send : bare)(...args)) as Client;

    test.each(['typed', 'schema'])('a %s body is read or refused', async (path) => {
      const line = `PATCH /decoding/${path}`;
      const merged = await client(line, typed('application/merge-patch+json'), { name: 'a' });
      expect([merged.json, (await client(line, FORM, 'name=a')).json]).toEqual([
        { name: 'a' },
        { name: 'a' },
      ]);
      const origin = kind === 'with' ? suite.origin : bare.origin;
      expect((await upload(`/${path}`, formOf(['name', 'a']), 'PATCH', origin)).json).toEqual({
        name: 'a',
      });
      for (const type of ['text/plain', 'application/xml'])
        expect((await client(line, typed(type), '{"name":"a"}')).status).toBe(415);
      expect((await client(line, typed('application/a+json'), '{"name":')).status).toBe(400);
    });

    test('chunked text is refused, also where the body is optional', async () => {
      const body = new Blob(['{"name":"a"}']).stream();
      const init = { method: 'PATCH', body, headers: typed('text/plain'), duplex: 'half' };
      const origin = kind === 'with' ? suite.origin : bare.origin;
      expect((await fetch(`${origin}/decoding/optional`, init as RequestInit)).status).toBe(415);
      expect((await client('PATCH /decoding/optional')).json).toEqual({});
    });

    test('JSON is read on DELETE, and text where a string is declared', async () => {
      expect((await client('DELETE /decoding/typed', {}, { name: 'a' })).json).toEqual({
        name: 'a',
      });
      expect((await client('POST /decoding/text', typed('text/plain'), 'é')).json).toEqual({
        body: 'é',
      });
    });

    test('a raw body is the bytes that were sent', async () => {
      const type = typed('application/octet-stream');
      expect((await client('POST /decoding/raw/bytes', type, 'aé')).json).toEqual([97, 195, 169]);
      expect((await client('POST /decoding/raw/blob', typed('image/png'), 'abc')).json).toEqual({
        type: 'image/png',
        size: 3,
      });
      expect((await client('POST /decoding/raw/blob')).json).toEqual({});
      const { status, text } = await client('POST /decoding/raw/buffer', {}, '{ }');
      if (kind === 'without' || target === 'fastify' || target === 'hono')
        expect(text).toBe('7b207d');
      else expect(`${status} ${text}`).toMatch(/^500 .*Remove the parser/);
    });

    test('no __proto__ reaches the handler, at any depth', async () => {
      const body = '{"__proto__":{"isAdmin":true},"inner":{"__proto__":{"isAdmin":true}}}';
      expect((await client('POST /decoding/open', typed('application/a+json'), body)).json).toEqual(
        { inherits: false },
      );
    });
  });

  test.each([
    'application/a+json',
    'application/x-www-form-urlencoded',
    'multipart/form-data; boundary=a',
  ])('past bodyLimit, %s gets a 413', async (type) => {
    const body = 'x'.repeat(200_001);
    expect((await bare('POST /decoding/raw/bytes', typed(type), body)).status).toBe(413);
    // The test's Fastify app has a parser of its own for forms.
    if (target !== 'fastify' || !type.includes('urlencoded'))
      expect((await bare('PATCH /decoding/typed', typed(type), body)).status).toBe(413);
  });

  test('a form whose few names open too many objects gets a 413', async () => {
    const names = Array.from({ length: 201 }, (_, index) => `k${index}${'[a]'.repeat(100)}`);
    const form = formOf(...names.map((name): [string, string] => [name, '']));
    expect((await upload('/typed', form, 'PATCH', bare.origin)).status).toBe(413);
  });

  test('zod stops at the first wrong item of a large body, and passes a right one', async () => {
    const post = (item: object) =>
      bare(
        'POST /decoding/lines',
        typed('application/a+json'),
        JSON.stringify(Array(12_000).fill(item)),
      );
    expect((await post({ sku: 'a' })).status).toBeLessThan(300);
    expect((await post({ sku: 1 })).json.errors).toMatchObject([{ name: '0.sku' }]);
  });

  test('an upload route holds JSON to bodyLimit', async () => {
    expect(
      (await bare('POST /decoding/crop', typed('application/a+json'), 'x'.repeat(200_001))).status,
    ).toBe(413);
  });

  test.each([
    ['/ids?ids[]=1&ids[]=2&page[size]=5', { ids: [1, 2], size: 5 }],
    ['/ids?ids[1]=2&ids[0]=.5', { ids: [0.5, 2] }],
    ['/filtered?filter[name]=a&filter[ids]=3', { filter: { name: 'a', ids: [3] } }],
    ['/filtered?page[size]=5', { 'page[size]': 5 }],
    [
      '/records?r[a][]=x&g[age][gte]=3&byId[7]=x',
      { r: { a: ['x'] }, g: { age: { gte: 3 } }, byId: { 7: 'x' } },
    ],
    ['/records?byId[0]=x&v=1&ok=on', { byId: { 0: 'x' }, v: 1, ok: true }],
    ['/flat?page[size]=5&filter[name]=a', { 'page[size]': 5, filter: { name: 'a' } }],
    ['/many/a,b%2Cc', ['a', 'b,c']],
  ])('GET %s', async (path, json) => {
    expect((await get(path)).json).toEqual(json);
  });

  test("a schema's complaint is about the value that was meant", async () => {
    const { json } = await get('/filtered?filter[name]=a&filter[ids]=0');
    expect(json.errors).toMatchObject([
      { name: 'filter.ids.0', message: expect.stringMatching(/small/) },
    ]);
  });

  test('a union is not tried anew at each level of a query', async () => {
    const chain = Array.from({ length: 40 }, (_, depth) => `f${'[child]'.repeat(depth)}[name]=a`);
    expect((await get(`/records?${chain.join('&')}`)).status).toBe(200);
    expect((await get(`/records?f${'[child]'.repeat(40)}[id]=1`)).status).toBe(400);
  });

  test('a form takes lists in brackets, and objects as JSON parts', async () => {
    const [a, b] = [new File(['a'], 'a'), new File(['b'], 'b')];
    expect((await upload('/docs', formOf(['docs[]', a], ['docs[]', b]))).json).toEqual(['a', 'b']);
    for (const crop of ['{"x":1}', new Blob(['{"x":1}'], { type: 'application/json' })])
      expect((await upload('/crop', formOf(['pic', a], ['crop', crop]))).json).toEqual({
        pic: 'a',
        crop: { x: 1 },
      });
    expect((await upload('/crop', formOf(['pic', a], ['crop', b]))).status).toBe(400);
  });

  test('a long name and a long list of errors get short answers', async () => {
    expect((await upload('/crop', formOf([`t${'[k]'.repeat(300_000)}`, 'a']))).status).toBe(400);
    const { status, json } = await send('POST /decoding/lines', {}, Array(30_000).fill({}));
    expect([status, json.errors.length]).toEqual([422, 100]);
  });
};
