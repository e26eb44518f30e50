import * as fs from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { RouteInfo } from '../../src/index.js';
import { blocksIn, page } from '../support/manual.js';
import { docroute, guards, load, Project, REPO } from '../support/project.js';
import { listen } from '../support/serve.js';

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

test("the README's project gives the README's output", async () => {
  const project = new Project(blocksIn('README.md'));
  await project.generate();
  expect(project.read('src/routes/app.ts')).toContain(
    blocksIn('README.md', 'excerpt')['src/routes/app.ts'],
  );
});

test('the page on types shows the validator that its example gets', async () => {
  const project = new Project(blocksIn('docs/guide/types.md'));
  await project.generate();
  const file = 'src/routes/docroute/types.ts';
  expect(project.read(file)).toContain(blocksIn('docs/guide/types.md', 'excerpt')[file]);
});

test('the custom tags work', async () => {
  const source =
    '/** @webhook(github, event=push) @role(admin, editor) */\nexport function hook() {}';
  const project = new Project({
    ...blocksIn('docs/guide/custom-tags.md'),
    'src/controllers/a.ts': source,
    'src/middleware/a.ts': guards('auth'),
  });
  expect((await project.generate()).routes.map(summary)).toEqual([
    'POST /hooks/github/push → hook middleware=auth meta.roles=admin+editor',
  ]);
});

describe('the templates', () => {
  const source =
    '/** Shows one. @get /users/{id:\\d+} @param {number} id */\nexport const show = (id) => ({ id });';
  const make = (more = '') =>
    new Project({
      ...blocksIn('docs/reference/templates.md'),
      'src/controllers/a.js': source + more,
    });

  test.each([
    ['express', () => load('express')(), (app) => app],
    [
      'router',
      () => load('router')(),
      (app) => (req, res) => app(req, res, () => res.writeHead(404).end()),
    ],
  ])('serve on %s', async (target, create, toListener) => {
    const project = make();
    await project.generate({ templates: 'templates', target });
    expect(project.read('src/routes/app.js').includes('Shows one')).toBe(target === 'router');
    const app = create();
    load(project.path('src/routes/index.js')).registerRoutes(app);
    const send = await listen(createServer(toListener(app)));
    expect([(await send('GET /users/7')).json, (await send('GET /users/x')).status]).toEqual([
      { id: 7 },
      404,
    ]);
  });

  test('what a custom target lacks, and a broken template, are errors', async () => {
    const project = make('\n/** @get /a domain=a.test */\nexport const a = () => 1;');
    expect(
      (await project.attempt({ templates: 'templates', target: 'router' })).problems,
    ).toMatchObject([{ line: 3, message: expect.stringContaining('needs originOf') }]);
    expect(
      (
        await project
          .write({ 'templates/index.eta': '<%= it.a.b %>' })
          .attempt({ templates: 'templates' })
      ).problems,
    ).toMatchObject([{ code: 'template' }]);
    expect(project.has('src/routes')).toBe(false);
  });
});

test('every link between pages leads somewhere', () => {
  const pages = [
    'README.md',
    'CONTRIBUTING.md',
    ...fs
      .readdirSync(join(REPO, 'docs'), { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const anchorsOf = (name: string) =>
    [...page(name).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w ]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = pages.flatMap((name) =>
    [...page(name).matchAll(/\]\((?!http)([^)#]+)(?:#([^)]+))?\)/g)].map(([, file, anchor]) => [
      join(dirname(name), file),
      anchor,
    ]),
  );
  expect(links.length).toBeGreaterThan(40);
  expect(
    links.filter(
      ([file, anchor]) =>
        !fs.existsSync(join(REPO, file)) || (anchor && !anchorsOf(file).includes(anchor)),
    ),
  ).toEqual([]);
});
