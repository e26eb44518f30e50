import { describe, expect, test } from 'vitest';
import { scanned } from '../support/project.js';

describe('resources', () => {
  const actions =
    'export class A { index() {} create() {} store() {} show() {} edit() {} update() {} destroy() {} }';
  test("Laravel's paths and names", async () => {
    expect((await scanned(`/** @resource('categories.blog-posts') */\n${actions}`)).lines).toEqual([
      'GET /categories/{category}/blog-posts categories.blog-posts.index',
      'POST /categories/{category}/blog-posts categories.blog-posts.store',
      'GET /categories/{category}/blog-posts/create categories.blog-posts.create',
      'GET /categories/{category}/blog-posts/{blog_post} categories.blog-posts.show',
      'PUT|PATCH /categories/{category}/blog-posts/{blog_post} categories.blog-posts.update',
      'DELETE /categories/{category}/blog-posts/{blog_post} categories.blog-posts.destroy',
      'GET /categories/{category}/blog-posts/{blog_post}/edit categories.blog-posts.edit',
    ]);
  });

  test.each([
    [
      '@resource(people, only={"index", "show"}, names={"index"="all"})',
      ['GET /people all', 'GET /people/{person} people.show'],
    ],
    [
      '@apiResource(admin/a.b, except=store, update, destroy, shallow=true)',
      ['GET /admin/a/{a}/b a.b.index', 'GET /admin/b/{b} b.show'],
    ],
    [
      "@resource(photos, only=show, names='pics', parameters={photos: id})",
      ['GET /photos/{id} pics.show'],
    ],
  ])('%s', async (tag, lines) =>
    expect(await scanned(`/** ${tag} */\n${actions}`)).toMatchObject({ problems: [], lines }),
  );
});
