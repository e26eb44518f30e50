import { asValue, createContainer, InjectionMode } from 'awilix';
import { expect, test } from 'vitest';
import { projectWithKit, serve } from '../support/serve.js';

test('a controller can be built through a DI container, for each request', async () => {
  const project = projectWithKit('express5', {
    'src/controllers/posts.ts': `export class PostController {
  constructor(private readonly posts: string[]) {}
  /** @get /posts */
  index() { return this.posts; }
}`,
  });
  await project.generate();
  const container = createContainer({ injectionMode: InjectionMode.CLASSIC });
  const resolve = (Class, req) =>
    container
      .createScope()
      .register({ posts: asValue([req.query.who]) })
      .build(Class);
  const send = await serve(project.transpile(), { resolve, scope: 'request' });
  expect((await send('GET /posts?who=a')).json).toEqual(['a']);
  expect((await send('GET /posts?who=b')).json).toEqual(['b']);
});
