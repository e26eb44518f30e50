// Defaults for the end of a path, slashes in a mixed segment, and the URLs of both.
import { expect, test } from 'vitest';
import { load } from '../../support/project.js';
import { type Suite } from '../suite.js';

export default ({ project, send }: Suite) => {
  const route = (...args: unknown[]) =>
    load(project.path('build/routes/docroute/urls.js')).route(...args);

  test.each([
    ['/p/2', 'format', { page: '2', _format: 'html' }],
    ['/p/2.json', 'format', { page: '2', _format: 'json' }],
    ['/both', 'both', { page: '1', _format: 'html' }],
    ['/both/2', 'both', { page: '2', _format: 'html' }],
    ['/get', 'what', { what: 'All' }],
    ['/getSites', 'what', { what: 'Sites' }],
    ['/plus', 'plusDefault', { a: 'index' }],
    ['/plus/a/b', 'plusDefault', { a: 'a/b' }],
    ['/doc/a.html', 'html', { id: 'a' }],
    ['/doc/a/b%20c.html', 'html', { id: 'a/b c' }],
    ['/doc/a', 'oneSegment', { slug: 'a' }],
    ['/doc/a/b.htm', 'anyDoc', { rest: 'a/b.htm' }],
    ['/share/a/b.json', 'share', { token: 'a/b', _format: 'json' }],
    ['/share/a.b/c', 'share', { token: 'a.b/c', _format: 'html' }],
    ['/tree/a/b.git/log', 'gitLog', { path: 'a/b' }],
    ['/tree/a/b.git/log/main', 'gitLog', { path: 'a/b', ref: 'main' }],
  ])('last parameters: %s', async (path, action, params) => {
    expect((await send(`GET /last${path}`)).json).toEqual({ action, params, trace: [] });
  });

  test.each(['/p', '/tree/a/b.git/log/main/more'])(
    'last parameters: %s is no route',
    async (path) => {
      expect((await send(`GET /last${path}`)).status).toBe(404);
    },
  );

  test.each([
    ['format', { page: '2' }, '/p/2'],
    ['format', { page: '2', _format: 'json' }, '/p/2.json'],
    ['format', { page: 'v1.2' }, '/p/v1.2.html'],
    ['both', {}, '/both'],
    ['both', { _format: 'json' }, '/both/1.json'],
    ['what', {}, '/get'],
    ['plus', {}, '/plus'],
    ['share', { token: 'a/b' }, '/share/a/b'],
    ['file', { name: 'v1.2', ext: 'zip' }, '/file/v1.2.zip'],
  ])('last parameters: the URL of %s with %j reads back', async (name, params, path) => {
    expect(route(`last.${name}`, params)).toBe(`/last${path}`);
    expect((await send(`GET /last${path}`)).json.params).toMatchObject(params);
  });

  test('last parameters: a URL that would read back as other values is refused', () => {
    expect(() => route('last.file', { name: 'v1.2' })).toThrow('read back as {name}.{ext}');
  });

  test('last parameters: a host parameter may be in any letter case', async () => {
    expect(route('last.host', { shop: 'Acme' })).toBe('//Acme.shops.test/last/host');
    expect((await send('GET /last/host', { host: 'Acme.shops.test' })).status).toBe(200);
    expect(() => route('last.host', { shop: 'a1' })).toThrow('does not match');
  });
};
