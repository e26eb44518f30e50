import * as fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { BIN, finished, Project } from '../support/project.js';

const CACHE = 'node_modules/.cache/docroute';
const route = (path: string, tags = '') => `/** @get /${path} ${tags} */\nexport function a() {}`;

function many(count: number) {
  const files = Array.from({ length: count }, (_, index) => [
    `src/controllers/c${index}.ts`,
    route(`c${index}`),
  ]);
  return new Project(Object.fromEntries(files));
}

test('a custom tag runs again where it is used, and the rest is kept', async () => {
  const project = new Project({
    'src/controllers/a.ts': route('a', '@tier'),
    'src/controllers/b.ts': route('b'),
  });
  let tier = 'gold';
  const tags = [{ name: 'tier', apply: (draft) => draft.meta.set('tier', tier) }];
  const cacheTimes = () =>
    fs
      .readdirSync(project.path(CACHE))
      .map((name) => fs.statSync(project.path(`${CACHE}/${name}`)).ctimeMs);
  await project.generate({ tags });
  const before = cacheTimes();
  expect(await project.generate({ tags })).toMatchObject({ written: [] });
  expect(cacheTimes()).toEqual(before);
  tier = 'tin';
  expect(await project.generate({ tags })).toMatchObject({
    written: ['src/routes/docroute/about.ts'],
    routes: [{ meta: { tier: 'tin' } }, {}],
  });
});

test('a finder that only a custom tag declares serves the other files, cached or not', async () => {
  const project = new Project({
    'src/controllers/a.ts': '/** @get /{post} */\nexport function show(post) {}',
    'src/controllers/z.ts': '/** @finds */\nexport function find(id: string) {}',
  });
  const tags = [{ name: 'finds', apply: (draft) => draft.finds.add('post') }];
  for (const cache of [true, true, true, false]) {
    await project.generate({ tags, cache });
    expect(project.read('src/routes/app.ts')).toContain(
      "finder('post', aString, (value) => find(value))",
    );
  }
});

test('a project large enough for a second thread gets the same files with and without one', async () => {
  const project = many(600).write({
    'no-threads.cjs':
      "require('node:worker_threads').Worker = class { constructor() { throw new Error('No threads.'); } };",
    'src/controllers/c590.ts': `${route('broken')} (`,
    'src/controllers/c591.ts':
      "import type { Order } from '../order.js';\n/** @post /orders */\nexport function add(body: Order) {}",
    'src/order.ts': 'export interface Order { count: number }',
  });
  const outcome = async (...flags: string[]) => {
    const { status, stderr } = await project.node(...flags, BIN, 'route:file', '--no-cache');
    return { status, stderr, tree: project.tree() };
  };
  const failed = await outcome();
  expect(failed).toMatchObject({ status: 1, stderr: expect.stringContaining('c590.ts:2') });
  expect(await outcome('-r', './no-threads.cjs')).toEqual(failed);
  project.write({ 'src/controllers/c590.ts': route('mended') });
  const written = await outcome();
  project.remove('src/routes');
  expect(await outcome('-r', './no-threads.cjs')).toEqual({ ...written, status: 0 });
});

test('runs at the same time, and killed ones, leave no cache that lies', async () => {
  const project = many(30);
  const started = performance.now();
  await project.cli('route:file');
  const duration = performance.now() - started;
  for (let round = 0; round < 6; round++) {
    const children = ['local', 'production'].map((env) =>
      project.start([BIN, 'route:file', '--env', env]),
    );
    const ended = Promise.all(children.map(finished));
    await sleep((duration * round) / 4);
    project.write({ [`src/controllers/c${round}.ts`]: route(`new${round}`, '@env local') });
    children[round % 2].kill('SIGKILL');
    await ended;
    await project.generate();
    expect(await project.attempt({ cache: false, check: true })).toMatchObject({
      ok: true,
      stale: [],
    });
  }
});
