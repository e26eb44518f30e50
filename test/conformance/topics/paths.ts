// Which paths a route has, and what its parameters hold.
import { expect, test } from 'vitest';
import { type Suite } from '../suite.js';

export default ({ send, actionOf }: Suite) => {
  test.each([
    ['GET POST PUT DELETE', '/annotation/testA', 'testA', ['api']],
    ['GET', '/annotation/testB', 'testB', ['api']],
    ['GET POST PUT DELETE', '/ttt/annotation/testC', 'testC', ['api']],
    ['GET POST PUT DELETE', '/ttt/annotation/testC2', 'testC', ['api']],
    ['POST', '/annotation/testD', 'testD', ['api', 'test', 'td']],
    ['GET POST PUT DELETE', '/annotation/testE', 'testE', ['api', 'query']],
  ])("lann-route's table: %s %s", async (methods, path, name, trace) => {
    for (const method of ['GET', 'POST', 'PUT', 'PATCH', 'DELETE']) {
      const expected = methods.includes(method)
        ? { json: { action: `Annotation.${name}`, trace } }
        : { status: 404 };
      expect(await send(`${method} ${path}`)).toMatchObject(expected);
    }
  });

  test.each([
    ['', 'root', {}],
    ['/colon/a%20b%2Fc+%25', 'colon', { id: 'a b/c+%' }],
    ['/optional', 'optional', {}],
    ['/optional/7', 'optional', { id: '7' }],
    ['/colon-optional/1', 'colonOptional', { a: '1' }],
    ['/colon-optional/1/2', 'colonOptional', { a: '1', b: '2' }],
    ['/inline/12', 'inline', { id: '12' }],
    ['/inline/%31', 'inline', { id: '1' }],
    ['/angle/12', 'angle', { id: '12' }],
    ['/paren/123', 'paren', { id: '123' }],
    ['/slug/a-b-c/top', 'slug', { slug: 'a-b-c', tab: 'top' }],
    ['/nested', 'nested', {}],
    ['/nested/1', 'nested', { id: '1' }],
    ['/nested/1/page/2', 'nested', { id: '1', page: '2' }],
    ['/middle/about', 'middle', {}],
    ['/middle/fr/about', 'middle', { lang: 'fr' }],
    ['/all', 'catchAll', { rest: '' }],
    ['/all/', 'catchAll', { rest: '' }],
    ['/all/a/b%20c/%2525/', 'catchAll', { rest: 'a/b c/%25/' }],
    ['/named/a/b', 'named', { path: 'a/b' }],
    ['/star/a/b', 'star', { rest: 'a/b' }],
    ['/plus/a/b', 'plus', { rest: 'a/b' }],
    ['/odd/a/b', 'oddRest', { 'the-rest': 'a/b' }],
    ['/file/a.tar.gz', 'file', { name: 'a.tar', ext: 'gz' }],
    ['/file/a.b.json', 'json', { name: 'a.b' }],
    ['/range/2024-01-later', 'range', { from: '2024-01', to: 'later' }],
    ['/books/b-1/v2', 'hyphen', { 'book-id': 'b-1', n: '2' }],
    [encodeURI('/文章/café/字'), 'script', { 名: '字' }],
    ['/jobs/7:cancel', 'escaped', { id: '7' }],
    ['/c++/a*b/(x)!', 'symbols', {}],
    ['/u/@me', 'at', {}],
    ['/two%20words', 'space', {}],
  ])('path %s', async (path, action, params) => {
    expect((await send(`GET /paths${path}`)).json).toEqual({ action, params, trace: [] });
  });

  test.each([
    '/colon/',
    '/inline/1x',
    '/angle/x',
    '/paren/1234',
    '/slug/A/top',
    '/nested/1/page',
    '/plus',
    '/plus/',
    '/file/plain',
    '/file/.gz',
    '/jobs/7',
    '/cxx/a*b/(x)!',
    '/allx',
  ])('no route has %s', async (path) => expect(await actionOf(`GET /paths${path}`)).toBe(404));

  test('defaults fill in parameters', async () => {
    expect((await send('GET /c/page')).json.params).toEqual({ n: '1', sort: 'new' });
    expect((await send('GET /c/page/3')).json.params).toEqual({ n: '3', sort: 'new' });
  });
};
