import fc from 'fast-check';
import { expect, test } from 'vitest';
import { uniqueNames } from '../../src/model/types/names.js';
import { generatedDocument, operationsIn } from '../support/openapi.js';
import { Project } from '../support/project.js';

/** The id of each operation, by its method and path. */
async function idsOf(files: Record<string, string>) {
  const inFolder = Object.entries(files).map(([file, text]) => [`src/controllers/${file}`, text]);
  const { paths } = await generatedDocument(new Project(Object.fromEntries(inFolder)));
  return Object.fromEntries(
    Object.entries(paths).flatMap(([path, item]) =>
      operationsIn(item).map(([method, { operationId }]) => [`${method} ${path}`, operationId]),
    ),
  );
}

const list = (path: string, more = '') => `/** @get ${path} ${more} */ export function list() {}`;

test('an id that two handlers ask for goes to neither', async () => {
  const posts = { 'posts.ts': list('/posts') };
  expect(await idsOf(posts)).toEqual({ 'GET /posts': 'list' });
  const two = { ...posts, 'authors/index.ts': list('/authors') };
  expect(await idsOf(two)).toEqual({ 'GET /posts': 'posts.list', 'GET /authors': 'authors.list' });
  expect(await idsOf({ ...two, 'admin/posts.controller.ts': list('/admin/posts') })).toEqual({
    'GET /posts': 'controllers.posts.list',
    'GET /authors': 'authors.list',
    'GET /admin/posts': 'admin.posts.list',
  });
});

test('a named route keeps its id, and a hidden one takes none', async () => {
  const authors = { 'authors.ts': list('/authors') };
  expect(await idsOf({ ...authors, 'posts.ts': list('/posts', 'name=list') })).toEqual({
    'GET /posts': 'list',
    'GET /authors': 'authors.list',
  });
  expect(await idsOf({ ...authors, 'posts.ts': list('/posts', '@hidden') })).toEqual({
    'GET /authors': 'list',
  });
});

test('a longer id is not one that a client would spell like another', async () => {
  const posts = `${list('/posts')}\n/** @get /all */ export function postsList() {}`;
  expect(await idsOf({ 'posts.ts': posts, 'authors.ts': list('/authors') })).toMatchObject({
    'GET /all': 'postsList',
    'GET /posts': 'controllers.posts.list',
  });
});

test("another route does not swap the ids of one handler's paths", async () => {
  const posts = { 'posts.ts': list('/posts/{page?}', '@get /articles') };
  const ids = { 'GET /posts/{page}': 'list', 'GET /articles': 'list.2', 'GET /posts': 'list.3' };
  expect(await idsOf(posts)).toEqual(ids);
  const other = '/** @get /articles/top */ export function top() {}';
  expect(await idsOf({ ...posts, 'a.ts': other })).toMatchObject(ids);
});

test('the name of a type does not pass to a namesake that is added', () => {
  const part = fc.constantFrom('admin', 'shop', 'models', 'index');
  const file = fc.array(part, { minLength: 1, maxLength: 3 }).map((parts) => parts.join('/'));
  const typeIn = (path: string) => ({ id: `${path}#User`, name: 'User', file: `src/${path}.ts` });
  fc.assert(
    fc.property(fc.uniqueArray(file, { minLength: 2, maxLength: 6 }), (files) => {
      const types = files.map(typeIn);
      const [before, after] = [uniqueNames(types.slice(1)), uniqueNames(types)];
      expect(new Set(after.values()).size).toBe(types.length);
      expect(uniqueNames(types.toReversed())).toEqual(after);
      // Only a number tells `shop.ts` from `shop/index.ts`.
      for (const [id, name] of [...after].filter(([, each]) => !/\d$/.test(each)))
        expect([...before].filter(([other, own]) => own === name && other !== id)).toEqual([]);
    }),
    { seed: 26, numRuns: 300 },
  );
});

test('a third namesake renames only the type that it clashes with', () => {
  const files = ['src/models/admin.ts', 'src/models/shop.ts', 'src/old/shop.ts'];
  const names = uniqueNames(files.map((file) => ({ id: file, name: 'User', file })));
  expect([...names.values()]).toEqual(['AdminUser', 'ModelsUser', 'OldUser']);
});
