import { describe, expect, test } from 'vitest';
import { scanned } from '../support/project.js';
import { controller } from '../support/controller.js';

describe('order and conflicts', () => {
  test('priority, host, specificity, fallback', async () => {
    const paths = [
      '@fallback',
      '@get /a/*',
      '@get /a/{x}',
      '@get /a/{x:\\d+}',
      '@get /a/{x}.json',
      '@get /a/b',
      '@get /{y}/h domain=h.test',
      '@get /{z:z}/p priority=1',
    ];
    const { routes, problems } = await scanned(controller([], ...paths.map((tag) => [tag])));
    expect(problems).toEqual([]);
    expect(routes.map(({ action }) => action)).toEqual(
      [7, 6, 5, 4, 3, 2, 1, 0].map((index) => `A.m${index}`),
    );
  });

  test.each([
    ['@get /pets/:id', '@get /pets/:slug', 'duplicate-route'],
    ['@any /a', '@post /A/', 'duplicate-route'],
    ['@get /a', '@get /a @env local', 'duplicate-route'],
    ['@get /a name=x', '@get /b name=x', 'duplicate-name'],
    ['@get /{x} priority=1', '@get /a', 'unreachable-route'],
    ['@get /a/* priority=1', '@head /a/{x}/b', 'unreachable-route'],
    ['@get /a/{x:\\w+} priority=1', '@get /a/b', 'unreachable-route'],
    ['@get /a/*', '@fallback /a @method GET', 'unreachable-route'],
  ])('%s and %s in two files are a %s, with both places', async (first, second, code) => {
    const { problems } = await scanned(
      controller([], [first]),
      {},
      { 'src/controllers/b.ts': controller([], [second]) },
    );
    expect(problems).toMatchObject([
      {
        code,
        file: 'src/controllers/b.ts',
        line: 6,
        message: expect.stringContaining('src/controllers/a.ts:6:4'),
      },
    ]);
  });

  test.each([
    ['@get /a @env local @name(x)', '@get /a @env production @name(x)'],
    ['@get /a', '@head /a'],
    ['@get /a', '@get /a/{id?}'],
    ['@get /a', '@get /a @scheme https'],
    ['@get /{x:\\d+} priority=1', '@get /a'],
  ])('%s and %s can stand together', async (first, second) => {
    expect((await scanned(controller([], [first], [second]))).problems).toEqual([]);
  });

  test('routes of two environments clash once --env keeps both', async () => {
    expect(
      (await scanned(controller([], ['@get /a @env a'], ['@get /a @env b']), { env: 'a,b' })).codes,
    ).toEqual(['duplicate-route']);
  });

  test.each([
    [['@group(parent=A)'], {}, 'cycle'],
    [['@group(parent=Nobody)'], {}, 'unknown-parent'],
    [[], { groups: { a: { parent: 'b' }, b: { parent: 'a' } } }, 'cycle'],
    [[], { groups: { a: { folder: 'src/controlers' } } }, 'config'],
    [['@middleware a'], { middleware: { groups: { a: ['b'], b: ['a'] } } }, 'cycle'],
    [['@middleware(auth, only=[m1])'], {}, 'unknown-handler'],
    [['@middleware this.gone'], {}, 'unknown-middleware'],
    [['@whereNumber id'], {}, 'warning:unknown-parameter'],
    [['@resource(a, only=list)'], {}, 'invalid-tag'],
    [['@file(../x)'], {}, 'invalid-file'],
    [['@file(index)'], {}, 'invalid-file'],
  ])('%j with %j is %s', async (tags, config, code) => {
    expect([...new Set((await scanned(controller(tags, ['@get']), config)).codes)]).toEqual([code]);
  });
});
