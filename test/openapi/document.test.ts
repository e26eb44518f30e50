import { createServer } from 'node:http';
import { Validator } from '@seriousme/openapi-schema-validator';
import openapiTypes, { astToString } from 'openapi-typescript';
import { expect, test } from 'vitest';
import { blogApp, blogProject } from '../support/blog.js';
import { doc, load, Project } from '../support/project.js';
import { listen } from '../support/serve.js';

async function documentOf(project: Project, ...flags: string[]) {
  const { status, stdout, stderr } = await project.cli('route:openapi', ...flags);
  expect(status, stderr).toBe(0);
  expect(await new Validator().validate(JSON.parse(stdout))).toEqual({ valid: true });
  return { ...JSON.parse(stdout), stderr };
}

test("a client typed from the example's document calls the running app", async () => {
  const project = blogProject().install('openapi-fetch');
  expect(Object.keys((await documentOf(project, '--env', 'production')).paths)).toEqual([
    '/',
    '/feed',
    '/me',
    '/me/avatar',
    '/news',
    '/posts',
    '/posts/{post}',
    '/posts/{post}/comments',
    '/session',
    '/users/{name}/avatar',
  ]);
  await project.cli('route:openapi', '--output', 'spec/openapi.json');
  project.remove('test');
  project.write({
    'src/api.ts': astToString(
      await openapiTypes(project.read('spec/openapi.json'), { defaultNonNullable: false }),
    ),
    'src/client.ts': `import createClient from 'openapi-fetch';
import type { paths } from './api.js';
export async function run(baseUrl: string) {
  const client = createClient<paths>({ baseUrl, headers: { Authorization: 'Bearer author-token' } });
  const created = await client.POST('/posts', { body: { title: 'Typed' } });
  const shown = await client.GET('/posts/{post}', { params: { path: { post: 2 } } });
  // @ts-expect-error The limit is a number.
  const refused = await client.GET('/posts', { params: { query: { limit: 'x' } } });
  // @ts-expect-error The title is required.
  const invalid = await client.POST('/posts', { body: {} });
  const title: string | undefined = shown.data?.title;
  // @ts-expect-error A post has no such field.
  void shown.data?.headline;
  // @ts-expect-error Nor has a comment.
  void (() => client.POST('/posts/{post}/comments', { params: { path: { post: 2 } }, body: { author: '', words: '' } }));
  const role: 'author' | 'admin' | undefined = (await client.GET('/me')).data?.role;
  return [title, role, created.response.status, shown.data, refused.error?.errors[0]?.name, invalid.response.status];
}`,
  });
  expect(
    await project.tsc('--noEmit', 'false', '--rootDir', 'src', '--outDir', 'build'),
  ).toMatchObject({ status: 0, stdout: '' });
  const { origin } = await listen(createServer(await blogApp(project)));
  expect(await load(project.path('build/client.js')).run(origin)).toEqual([
    'Typed',
    'author',
    201,
    { id: 2, title: 'Typed', body: '' },
    'limit',
    422,
  ]);
});

test('the document says what the tags say', async () => {
  const project = new Project({
    'src/schemas.ts': `import { z } from 'zod';
import * as v from 'valibot';
console.log('loading');
setInterval(() => {}, 1000);
export const Tree = z.object({ at: z.coerce.date(), get children() { return z.array(Tree); } });
export const Search = z.object({ q: z.string(), size: z.coerce.number().optional() });
export const Plain = v.object({});`,
    'src/controllers/a.ts': `import { Plain, Search, Tree } from '../schemas.js';
${doc('Lists books.', '@get /books/{shelf:[a-z]+}/{page?} name=books', '@summary Books', '@tag(library)', '@deprecated', '@domain {tenant}.example.com', '@fromHeader token', '@fromQuery sort', '@validate(query=Search)')}export function list(page: number | undefined, token: string, sort?: 'new' | 'old') {}
/** @route PUT|PATCH /trees/{id} @validate(Tree) @status 202 */
export function save(req, res) {}
/** @delete /trees/{key} @validate(Plain) */
export function remove(req, res) {}
/** @delete /trees/{key:\\d+} @env(never) @when(isOld) */
export function other(req, res) {}
export const isOld = () => true;`,
  }).install('zod', 'valibot');
  const { paths, components, stderr } = await documentOf(project, '--env', 'production');
  expect(stderr).toBe('loading\n');
  expect(Object.keys(paths)).toEqual(['/books/{shelf}', '/books/{shelf}/{page}', '/trees/{id}']);
  expect(paths['/books/{shelf}/{page}'].get).toMatchObject({
    operationId: 'books',
    summary: 'Books',
    description: 'Lists books.',
    tags: ['library'],
    deprecated: true,
    servers: [{ url: 'https://{tenant}.example.com' }],
    parameters: [
      {
        name: 'shelf',
        in: 'path',
        required: true,
        schema: { type: 'string', pattern: '^[a-z]+$' },
      },
      { name: 'page', in: 'path', schema: { type: 'number' } },
      { name: 'q', in: 'query', required: true },
      { name: 'size', in: 'query', required: false },
      { name: 'sort', in: 'query', required: false, schema: { enum: ['new', 'old'] } },
      { name: 'token', in: 'header', required: true },
    ],
  });
  expect(paths['/trees/{id}']).toMatchObject({
    patch: { operationId: 'save.patch', responses: { 202: {}, 422: {} } },
    delete: { parameters: [{ name: 'id' }] },
  });
  expect(components.schemas.Tree.properties.children.items).toEqual({
    $ref: '#/components/schemas/Tree',
  });
  expect((await documentOf(project)).stderr).toMatch(/warning: OpenAPI has room for one DELETE/);
});

test('a model whose key is converted can get a 400', async () => {
  const project = new Project({
    'src/controllers/a.ts': `/** @bind post */ export function findPost(id: number) {}
      /** @bind page */ export function findPage(slug: string) {}
      /** @get /posts/{post} */ export function post(post: object) {}
      /** @get /pages/{page} */ export function page(page: object) {}`,
  });
  const { paths } = JSON.parse((await project.cli('route:openapi')).stdout);
  expect(Object.keys(paths['/posts/{post}'].get.responses)).toEqual(['204', '400', '404']);
  expect(Object.keys(paths['/pages/{page}'].get.responses)).toEqual(['204', '404']);
});
