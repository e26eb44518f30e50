import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { BIN, finished, Project } from '../support/project.js';

const CACHE = 'node_modules/.cache/docroute';
const route = (path: string) => `/** @get /${path} */\nexport function a() {}`;
const make = () =>
  new Project({ 'src/controllers/a.ts': route('aa'), 'src/controllers/b.ts': route('bb') });

test('only changed files are read again, even with their mtime put back', async () => {
  const project = make();
  await project.generate();
  const { atime, mtime } = fs.statSync(project.path('src/controllers/a.ts'));
  project.write({ 'src/controllers/a.ts': route('aa').replace('get', 'put') });
  fs.utimesSync(project.path('src/controllers/a.ts'), atime, mtime);
  expect(await project.generate()).toMatchObject({
    stats: { sources: 2, cached: 1 },
    routes: [{ methods: ['PUT'] }, {}],
  });
});

test('a warm run loads no parser and writes nothing', async () => {
  const project = make().write({
    'spy.cjs':
      "process.on('exit', () => console.log('parser', Object.keys(require.cache).some((path) => path.includes('oxc-parser'))));",
  });
  const times = () =>
    [CACHE, 'src/routes'].flatMap((folder) =>
      Object.keys(project.tree(folder)).map(
        (file) => fs.statSync(project.path(`${folder}/${file}`)).ctimeMs,
      ),
    );
  const run = async (command: string) =>
    (await project.node('-r', './spy.cjs', BIN, command)).stdout;
  expect(await run('route:file')).toContain('parser true');
  const before = times();
  expect(await run('route:file')).toContain('parser false');
  expect(await run('route:list')).toContain('parser false');
  expect(times()).toEqual(before);
});

test.each([
  ['cut short', (text: string) => text.slice(0, -20)],
  ['altered', (text: string) => text.replaceAll('/aa', '/zz')],
  ['from another version', (text: string) => text.replace(/^docroute \S+/, 'docroute 0.0.0')],
  ['foreign', () => '{"entries":null}'],
])('a cache that is %s only costs time', async (_how, spoil) => {
  const project = make();
  await project.cli('route:file');
  const files = fs.readdirSync(project.path(CACHE)).filter((name) => name.startsWith('cache-'));
  expect(files).toHaveLength(1);
  const path = project.path(`${CACHE}/${files[0]}`);
  fs.writeFileSync(path, spoil(fs.readFileSync(path, 'latin1')), 'latin1');
  expect(await project.cli('route:file')).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(/^2 routes.*up to date.*0 from the cache/),
  });
});

test('so does one that cannot be written', async () => {
  const project = make().write({ 'node_modules/.cache': 'a file where the folder should be' });
  expect(await project.cli('route:file')).toMatchObject({ status: 0, stderr: '' });
});

test('--no-cache leaves none', async () => {
  const project = make();
  await project.cli('route:file', '--no-cache');
  expect([project.has('src/routes/app.ts'), project.has(CACHE)]).toEqual([true, false]);
});

test('compiled code that is damaged, or in a folder that others can write to, is not run', async () => {
  const project = make();
  const folder = `tmp/docroute-code-${process.getuid?.() ?? 0}`;
  fs.mkdirSync(project.path('tmp'));
  const run = async () => {
    fs.rmSync(project.path('src/routes'), { recursive: true, force: true });
    const env = { TMPDIR: project.path('tmp'), TEMP: project.path('tmp') };
    expect(await finished(project.start([BIN, 'route:file'], env))).toMatchObject({ status: 0 });
  };
  await run();
  // Later versions of Node keep the code themselves.
  if (!process.version.startsWith('v20.')) return;
  const path = project.path(`${folder}/${fs.readdirSync(project.path(folder))[0]}`);
  const kept = fs.statSync(path);
  await run();
  expect(fs.statSync(path).ino).toBe(kept.ino);

  const damaged = fs.readFileSync(path).fill(7, 2000, 100_000);
  fs.writeFileSync(path, damaged);
  await run();
  expect(fs.readFileSync(path).equals(damaged)).toBe(false);

  fs.rmSync(path);
  fs.chmodSync(project.path(folder), 0o777);
  await run();
  expect(fs.existsSync(path)).toBe(process.platform === 'win32');
});
