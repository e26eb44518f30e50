import * as fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import type { WatchOptions, WatchResult } from '../../src/index.js';
import { cleanRun, editedProject } from '../support/edits.js';
import { BIN, docroute, finished, guards, Project } from '../support/project.js';

const route = (path: string, more = '') => `/** @get /${path} ${more} */\nexport function a() {}`;
const soon = (check: () => unknown) => vi.waitFor(check, { timeout: 10_000, interval: 10 });

async function watching(project: Project, options: WatchOptions = {}) {
  const runs: WatchResult[] = [];
  const watcher = docroute
    .watch({ cwd: project.dir, ...options })
    .on('run', (result) => runs.push(result));
  onTestFinished(() => watcher.close());
  await watcher.ready;
  const paths = () =>
    runs
      .findLast(({ ok }) => ok)
      ?.routes.map(({ path, middleware }) => path + middleware.map((name) => ` ${name}`).join(''));
  return {
    watcher,
    runs,
    sees: (...expected: string[]) => soon(() => expect(paths()).toEqual(expected)),
    fails: (code: string) => soon(() => expect(runs.at(-1).problems).toMatchObject([{ code }])),
  };
}

const make = (files = {}) => new Project({ 'src/controllers/a.ts': route('a'), ...files });

test.each([4, 5])('after random edits the output equals a clean run, seed %i', async (seed) => {
  const { project, edit } = editedProject(seed);
  const { runs } = await watching(project);
  for (let step = 0; step < 60; step++) {
    const name = `${step}: ${edit()}`;
    const { tree: expected } = await cleanRun(project);
    await soon(() =>
      expected
        ? expect(project.tree(), name).toEqual(expected)
        : expect(runs.at(-1).ok, name).toBe(false),
    );
  }
});

describe.each([false, 20])('with poll: %j', (poll) => {
  test('every way of saving is seen, and the last content wins', async () => {
    const project = make();
    const { sees, fails } = await watching(project, { poll });
    const file = project.path('src/controllers/a.ts');

    for (const path of ['renamed', 'again']) {
      fs.writeFileSync(`${file}~`, route(path));
      fs.renameSync(`${file}~`, file);
      await sees(`/${path}`);
    }
    fs.truncateSync(file);
    await sleep(20);
    fs.writeFileSync(file, route('truncated'));
    await sees('/truncated');

    const good = project.tree();
    fs.writeFileSync(file, `${route('broken')} (`);
    await fails('syntax');
    expect(project.tree()).toEqual(good);

    for (let index = 0; index <= 20; index++)
      await sleep(3, fs.writeFileSync(file, route(`quick${index}`)));
    await sees('/quick20');
    project.write({ 'src/controllers/new/deep/b.ts': route('b') });
    await sees('/quick20', '/b');
  });
});

test('folders may move, go and come back', async () => {
  const project = make({ 'src/controllers/x/b.ts': `/** @file(b) */\n\n${route('b')}` });
  const { sees, fails, runs } = await watching(project);
  fs.renameSync(project.path('src/controllers/x'), project.path('src/controllers/y'));
  await soon(() => expect(project.read('src/routes/b.ts')).toContain('/y/b.js'));
  project.remove('src/controllers/y');
  await sees('/a');
  expect(project.has('src/routes/b.ts')).toBe(false);
  expect(runs.flatMap(({ problems }) => problems)).toEqual([]);

  project.remove('src/controllers');
  await fails('missing-path');
  project.write({ 'src/controllers/a.ts': route('back') });
  await sees('/back');
  project.remove('src/controllers');
  project.write({ 'src/controllers/a.ts': route('swapped') });
  await sees('/swapped');
  project.write({ 'src/controllers/a.ts': route('edited') });
  await sees('/edited');
});

test('what is missing is watched for: middleware and parents', async () => {
  const project = make({
    'src/controllers/a.ts': `import { Base } from '../../../shared/base.js';\nexport class A extends Base {\n/** @get /a */\na() {} }`,
  });
  const { sees, fails } = await watching(project);
  await fails('unknown-parent');
  project.write({ '../shared/base.ts': '/** @middleware auth */\nexport class Base {}' });
  await fails('unknown-middleware');
  project.write({ 'src/middleware/auth.ts': guards('auth') });
  await sees('/a auth');
  project.write({ '../shared/base.ts': 'export class Base {}' });
  await sees('/a');
});

test.each(['ts', 'mjs', 'cjs'])(
  'a .%s config that comes later is followed, with the tags that it imports',
  async (ending) => {
    const project = make({ 'src/controllers/a.ts': route('a', '@x') });
    const { sees, fails } = await watching(project);
    const exporting = ending === 'cjs' ? 'module.exports =' : 'export default';
    const tag = (prefix: string) => ({
      [`tags/x.${ending}`]: `${exporting} { name: 'x', apply: (draft) => draft.prefix.add('${prefix}') };`,
    });
    const importing =
      ending === 'cjs'
        ? "const x = require('./tags/x.cjs');"
        : `import x from './tags/x.${ending}';`;

    project.write({ [`docroute.config.${ending}`]: `${importing}\n${exporting} { tags: [x] };` });
    await fails('config');
    for (const prefix of ['one', 'two', 'three']) {
      project.write(tag(prefix));
      await sees(`/${prefix}/a`);
    }
    project.remove(`docroute.config.${ending}`);
    await sees('/a');
  },
);

test('its own output, and a change to a body, cause no run and no write', async () => {
  const project = make();
  const { runs, sees } = await watching(project, { path: 'src' });
  const written = () => fs.statSync(project.path('src/routes/app.ts')).ctimeMs;
  const before = written();
  project.write({ 'src/controllers/a.ts': route('a').replace('{}', '{ return 1; }') });
  await sleep(300);
  expect([runs.length, written()]).toEqual([1, before]);
  project.write({ 'src/controllers/a.ts': route('b') });
  await sees('/b');
  await sleep(300);
  expect(runs).toHaveLength(2);
});

// Elsewhere an event may take longer to arrive than a run does.
test.runIf(process.platform === 'linux')(
  'a run during which a file changes writes nothing, however slow, and the next has both changes',
  async () => {
    const project = make({ 'src/controllers/b.ts': route('b') });
    const rewrite = vi.fn().mockImplementationOnce(() => {
      project.write({ 'src/controllers/b.ts': route('second') });
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 550);
    });
    const { runs, sees } = await watching(project, {
      tags: [{ name: 'meanwhile', apply: rewrite }],
    });
    project.write({ 'src/controllers/a.ts': route('first', '@meanwhile') });
    await sees('/first', '/second');
    expect(runs).toHaveLength(2);
  },
);

test('a change that brings no event is seen with the next save', async () => {
  const project = make({ 'store/one.ts': route('one'), 'store/two.ts': route('two') });
  fs.symlinkSync(project.path('store/one.ts'), project.path('alias'));
  fs.symlinkSync(project.path('alias'), project.path('src/controllers/b.ts'));
  const { sees } = await watching(project);
  fs.rmSync(project.path('alias'));
  fs.symlinkSync(project.path('store/two.ts'), project.path('alias'));
  project.write({ 'src/controllers/a.ts': route('saved') });
  await sees('/saved', '/two');
});

test('an import of docroute/http in a file that is not watched is seen with the next save', async () => {
  const project = make();
  await watching(project);
  project.write({
    'src/services/users.ts': "import { HttpError } from '../routes/docroute/http.js';",
    'src/controllers/a.ts': route('saved'),
  });
  await soon(() => expect(project.has('src/routes/docroute/http.ts')).toBe(true));
});

test("a type's validator follows the types that it names", async () => {
  const models = (id: string) => ({
    'src/models.ts': `export type Id = ${id};\nexport interface Order { id: Id }`,
  });
  const project = make({
    ...models('string | undefined'),
    'src/controllers/a.ts':
      "import type { Order } from '../models.js';\n/** @post /a */\nexport function a(body: Order) {}",
  });
  await watching(project);
  expect(project.read('src/routes/docroute/types.ts')).toContain('id: optional(Id)');
  project.write(models('string'));
  await soon(() => expect(project.read('src/routes/docroute/types.ts')).toContain('id: Id'));
});

test('deleted and edited output is restored, until the watcher is closed', async () => {
  const project = make();
  const { watcher, runs } = await watching(project);
  const whole = project.tree();
  for (const target of ['src/routes/app.ts', 'src/routes', 'src/routes/docroute/support.ts']) {
    project.remove(target);
    await soon(() => expect(project.tree()).toEqual(whole));
  }
  fs.appendFileSync(project.path('src/routes/app.ts'), '// mine');
  await soon(() => expect(runs.at(-1).saved).toHaveLength(1));
  await watcher.close();
  project.remove('src/routes');
  await sleep(200);
  expect(project.has('src/routes')).toBe(false);
});

test.each([['route:watch'], ['route:file', '--watch']])(
  '%s prints changes and errors, and ends on Ctrl-C',
  async (...args) => {
    const project = make({
      'src/controllers/b.ts': route('b'),
      'src/middleware/a.ts': guards('auth'),
    });
    const child = project.start([BIN, ...args]);
    onTestFinished(() => void child.kill('SIGKILL'));
    const ended = finished(child);
    let output = '';
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => (output += text));
    const prints = (text: string) => soon(() => expect(output).toContain(text));

    await prints('Watching');
    project.write({ 'src/controllers/a.ts': route('c') });
    await prints('  + GET /c  a\n  - GET /a  a\n2 routes');
    project.write({ 'src/controllers/b.ts': route('b', '@middleware auht') });
    await prints('src/controllers/b.ts:1:13 error');
    await prints('The last good output stays.');
    project.write({ 'src/controllers/b.ts': route('b', '@middleware auth') });
    await prints('  ~ GET /b  a  [auth]');
    project.write({ 'src/controllers/b.ts': route('b') });
    await prints('  ~ GET /b  a  no longer runs auth');
    child.kill('SIGINT');
    expect((await ended).status).toBe(0);
  },
);
