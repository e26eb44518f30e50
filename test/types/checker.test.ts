// When the checker runs, what its answers depend on, and what happens when it is missing or dies.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { WatchResult } from '../../src/index.js';
import { docroute, load, Project, REPO, type Files } from '../support/project.js';
import { listen } from '../support/serve.js';

const OPTIONS = {
  lib: ['ES2022'],
  types: [],
  module: 'CommonJS',
  moduleResolution: 'Node',
  baseUrl: 'src',
};
const PLATFORM = `@typescript/typescript-${process.platform}-${process.arch}`;

const FILES: Files = {
  'src/controllers/a.ts': `import type { Page } from 'page';
    import type { Task } from '../task';
    /** @post /a */
    export function a(body: Page<Task>) {}`,
  'src/controllers/b.ts': `import type { Note } from '../note';
    /** @post /b */
    export function b(body: Note) {}`,
  'src/page.ts': 'export type Page<T> = Required<{ items: T[] }>;',
  'src/task.ts':
    "import type { Level } from 'levels';\nexport interface Task extends Audited { level: Level }",
  'src/note.ts': 'export interface Note { text: string }',
  'src/globals.d.ts': 'interface Audited { by: string }',
  'src/unrelated.ts': 'export const a = 1;',
  'node_modules/levels/package.json': { name: 'levels', types: 'index.d.ts' },
  'node_modules/levels/index.d.ts': "export * from './level';",
  'node_modules/levels/level.d.ts': 'export type Level = 1;',
  'node_modules/levels/other.d.ts': "export type Level = 'other';",
  'tsconfig.json': { compilerOptions: OPTIONS, include: ['src'] },
};

/** Edits in turn, each with what the validators hold after it. */
const EDITS: [Files, string][] = [
  [{ 'src/note.ts': 'export interface Note { /** @maxLength 9 */ text: string }' }, 'maxLength(9)'],
  [{ 'src/page.ts': 'export type Page<T> = Required<{ rows: T[] }>;' }, 'rows: arrayOf(Task)'],
  [{ 'node_modules/levels/level.d.ts': 'export type Level = 1 | 2;' }, 'oneOf(1, 2)'],
  [
    { 'node_modules/levels/package.json': { name: 'levels', types: 'other.d.ts' } },
    "oneOf('other')",
  ],
  [{ 'src/globals.d.ts': 'interface Audited { editor: string }' }, 'editor: aString'],
  [{ 'src/more/globals.d.ts': 'interface Audited { at: Date }' }, 'at: aDate'],
  [
    { 'src/unrelated.ts': 'export {};\ndeclare global { interface Audited { why: string } }' },
    'why: aString',
  ],
  [
    {
      'lib/page.ts': 'export type Page<T> = Required<{ first: T }>;',
      'tsconfig.json': { compilerOptions: { ...OPTIONS, baseUrl: 'lib' }, include: ['src'] },
    },
    'first: Task',
  ],
];

const validators = (project: Project) => project.read('src/routes/docroute/types.ts');

/** The checkers that this process has started, and that are still there. */
function checkers(): number[] {
  const rows = execFileSync('ps', ['-A', '-o', 'ppid=,pid=,comm='], { encoding: 'utf8' }).split(
    '\n',
  );
  return rows
    .map((row) => row.trim().split(/\s+/))
    .flatMap(([parent, pid, name]) =>
      Number(parent) === process.pid && /tsc/.test(name) ? Number(pid) : [],
    );
}

/** Runs a copy of docroute that has no checker, or whose checker is this script. */
function crippled(script?: string) {
  const copy = new Project()
    .copy('dist', 'dist')
    .copy('bin', 'bin')
    .copy('templates', 'templates')
    .copy('package.json', 'package.json');
  copy.install(...Object.keys(load(join(REPO, 'package.json')).dependencies));
  if (script !== undefined) {
    copy.write({
      [`node_modules/${PLATFORM}/package.json`]: {},
      [`node_modules/${PLATFORM}/lib/tsc`]: script,
    });
    fs.chmodSync(copy.path(`node_modules/${PLATFORM}/lib/tsc`), 0o755);
  }
  return (project: Project) => project.node(copy.path('bin/docroute.js'), 'route:file');
}

test('a new run sees every edit that a type depends on, and leaves no process', async () => {
  const project = new Project(FILES);
  await project.generate();
  for (const [files, expected] of EDITS) {
    // The CLI also keeps an up-to-date stamp, which lets it skip the whole run.
    expect((await project.cli('route:file')).status).toBe(0);
    expect((await project.write(files).cli('route:file')).status).toBe(0);
    expect(validators(project)).toContain(expected);
  }
  expect((await project.generate({ cache: false })).written).toEqual([]);
  expect(checkers()).toEqual([]);
});

test('the checker starts only for a type that is not in the cache', async () => {
  const project = new Project(FILES);
  const started = vi.fn();
  process.on('worker', started);
  onTestFinished(() => void process.off('worker', started));
  const startsAfter = async (files: Files) => {
    started.mockClear();
    await project.write(files).generate();
    await setImmediate();
    return started.mock.calls.length;
  };
  expect(await startsAfter({})).toBe(1);
  expect(await startsAfter({})).toBe(0);
  expect(await startsAfter({ 'src/unrelated.ts': 'export const a = 2;', ...EDITS[0][0] })).toBe(0);
  expect(await startsAfter(EDITS[1][0])).toBe(1);
});

test('a watch follows the same edits with one checker, and replaces one that has died', async () => {
  const project = new Project(FILES);
  const runs: WatchResult[] = [];
  const watcher = docroute.watch({ cwd: project.dir }).on('run', (result) => runs.push(result));
  onTestFinished(() => watcher.close());
  await watcher.ready;
  const [first] = checkers();
  const sees = async ([files, expected]: (typeof EDITS)[0]) => {
    project.write(files);
    await vi.waitFor(() => expect(validators(project)).toContain(expected), { timeout: 20_000 });
  };
  for (const edit of EDITS) await sees(edit);
  expect(checkers()).toEqual([first]);

  process.kill(first, 'SIGKILL');
  await sees([{ 'lib/page.ts': 'export type Page<T> = Required<{ last: T }>;' }, 'last: Task']);
  expect(runs.flatMap(({ problems }) => problems)).toEqual([]);
  await watcher.close();
  expect(checkers()).toEqual([]);
  expect((await project.generate({ cache: false })).written).toEqual([]);
});

test('a checker that is missing or dies is reported, and plain types do without it', async () => {
  const project = new Project(FILES);
  const withoutChecker = crippled();
  const missing = await withoutChecker(project);
  expect(missing.status).toBe(1);
  expect(missing.stderr).toContain('src/controllers/a.ts:4');
  expect(missing.stderr).toContain(PLATFORM);
  const dead = await crippled('#!/bin/sh\nexit 3\n')(project);
  expect([dead.status, dead.stderr]).toEqual([
    1,
    expect.stringContaining('The type checker stopped'),
  ]);
  expect(project.tree()).toEqual({});

  project.remove('src/controllers/a.ts');
  expect((await withoutChecker(project)).status).toBe(0);
  expect(validators(project)).toContain('text: aString');
});

test("a workspace package's types come from its source, not from a stale build", async () => {
  const project = new Project({
    'src/controllers/a.ts':
      "import type { Box } from '@acme/shared';\n/** @post /a */\nexport function a(body: Box<1>) {}",
    'shared/package.json': {
      name: '@acme/shared',
      main: 'dist/index.js',
      types: 'dist/index.d.ts',
    },
    'shared/tsconfig.json': { compilerOptions: { rootDir: 'src', outDir: 'dist' } },
    'shared/src/index.ts': 'export type Box<T> = Required<{ fresh: T }>;',
    'shared/dist/index.js': '',
    'shared/dist/index.d.ts': 'export type Box<T> = Required<{ stale: T }>;',
    'tsconfig.json': { compilerOptions: OPTIONS, include: ['src'] },
  });
  fs.mkdirSync(project.path('node_modules/@acme'));
  fs.symlinkSync(project.path('shared'), project.path('node_modules/@acme/shared'));
  await project.generate();
  expect(validators(project)).toContain('fresh: oneOf(1)');
});

test('mount checks types too, in a CommonJS project without a tsconfig', async () => {
  const project = new Project({
    'package.json': {},
    'src/controllers/a.js':
      '/** @get /a @param {{ pair: [number, number?] }} query */\nexports.a = (query) => query;',
  });
  const app = load('express')();
  await docroute.mount(app, { cwd: project.dir, unknownFields: 'reject' });
  const send = await listen(load('node:http').createServer(app));
  expect((await send('GET /a?pair=1&pair=2')).json).toEqual({ pair: [1, 2] });
  expect((await send('GET /a?pair=1&pair=2&b=1')).status).toBe(400);
  expect(checkers()).toEqual([]);
});

test('a route whose types are plain values adds no validator', async () => {
  const project = new Project({
    'src/controllers/a.ts':
      "type Dir = 'asc' | 'desc';\n/** @get /{id} @fromQuery(dir) */\nexport function a(id: number, dir?: Dir[]) {}",
  });
  await project.generate();
  expect(project.has('src/routes/docroute/types.ts')).toBe(false);
  expect(project.read('src/routes/app.ts')).not.toContain('objectOf');
});
