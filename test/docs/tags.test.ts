import { describe, expect, test } from 'vitest';
import type { RouteInfo } from '../../src/index.js';
import { page } from '../support/manual.js';
import { docroute, guards, Project } from '../support/project.js';
import { projectOf } from './reader.js';

function summary({
  methods,
  path,
  action,
  name,
  middleware,
  env,
  file,
  domain,
  schemes,
  port,
  when,
  priority,
  where,
  defaults,
  meta,
}: RouteInfo) {
  const facts = {
    name,
    middleware,
    env,
    file: file === 'app' ? '' : file,
    domain,
    schemes,
    port,
    when,
    priority,
    ...Object.fromEntries(
      Object.entries({ where, defaults, meta }).flatMap(([kind, map]) =>
        Object.entries(map).map(([key, value]) => [`${kind}.${key}`, value]),
      ),
    ),
  };
  const shown = Object.entries(facts).filter(([, value]) => value && String(value) !== '');
  return [
    methods.join('|'),
    path,
    '→',
    action.split('.').at(-1),
    ...shown.map(([key, value]) => `${key}=${[value].flat().join('+')}`),
  ].join(' ');
}

describe('the tag reference', () => {
  const examples = [
    ...page('docs/reference/tags.md').matchAll(/```ts\n(.*?)```\s+```routes\n(.*?)```/gs),
  ].map(([, source, routes]) => ({ source, routes }));

  test('has an example of every tag', () => {
    const code = examples.map(({ source }) => source).join();
    expect(
      [...new docroute.TagRegistry()]
        .map(({ name }) => name)
        .filter((name) => !new RegExp(`@${name}\\b`).test(code)),
    ).toEqual([]);
  });

  test.each(examples)('example %# gives the routes that follow it', async ({ source, routes }) => {
    const project = new Project({
      'src/controllers/a.ts': source,
      'src/middleware/a.ts': guards('auth', 'audit', 'throttle', 'isAjax'),
    });
    const target = source.includes('@routeOptions') ? 'fastify' : 'express';
    const result = await project.generate({ target, versions: { v2: { default: false } } });
    const lines = result.routes.map((route) => `${summary(route)}\n`).join('');
    expect(lines).toBe(routes);
  });
});

test('the custom tags set what their page says', async () => {
  const { routes } = await projectOf('docs/guide/custom-tags.md').scan();
  expect(routes.map(summary)).toEqual([
    'POST /hooks/github/push → hook middleware=auth meta.roles=admin+editor',
  ]);
});
