import { join } from 'node:path';
import { format, type Options } from 'prettier';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { WatchResult } from '../../src/index.js';
import { docroute, Project, REPO, TARGETS } from '../support/project.js';

const CONTRARY: Options = {
  semi: false,
  useTabs: true,
  printWidth: 40,
  arrowParens: 'avoid',
  quoteProps: 'consistent',
  trailingComma: 'none',
  endOfLine: 'crlf',
};

async function reformat(project: Project, files: string[], options: Options = {}) {
  for (const file of files)
    project.write({ [file]: await format(project.read(file), { ...options, filepath: file }) });
}

const route = (path: string) => `/** @post /${path} */
export function add(body: { 'the title': string }) { return body }`;
const make = () => new Project({ 'src/controllers/a.ts': route('first') });

test.each(TARGETS)('reformatted output for %s is current', async (target) => {
  const project = new Project({}, target)
    .install('zod')
    .copy('examples/blog/src/requests.ts', 'src/requests.ts')
    .write({
      'src/controllers/a.ts': `import type { CommentSearch, NewAvatar, NewComment } from '../requests.js';
/** @post /posts/{post:\\d+} name=add @fromCookie sid */
export function add(post: bigint, body: NewComment, query: CommentSearch, sid?: string) {}
/** @put /avatar @env local */
export function upload(body: NewAvatar) {}
/** @get /feed */
export async function* feed() { yield 1; }`,
    });
  const { files } = await project.generate();
  await reformat(project, files, TARGETS.indexOf(target) % 2 === 0 ? CONTRARY : {});
  expect(await project.generate({ check: true, cache: false })).toMatchObject({ stale: [] });
});

test('a reformatted file is replaced or removed without a copy', async () => {
  const project = make();
  await project.generate();
  await reformat(project, ['src/routes/app.ts', 'src/routes/docroute/support/body.ts']);
  project.write({ 'src/controllers/a.ts': '/** @get /second */\nexport function show() {}' });
  const { saved, written, removed } = await project.generate();
  expect(saved).toEqual([]);
  expect(written).toContain('src/routes/app.ts');
  expect(removed).toContain('src/routes/docroute/support/body.ts');
});

test.each([
  ['a comment', '"/first"', '/* mine */ "/first"'],
  ['a space in a string', '"/first"', '"/first "'],
  ['a pair of parentheses', 'router()', 'router'],
  ['a syntax error', 'router()', 'router('],
])('%s in a reformatted file is an edit, and is kept', async (_what, from, to) => {
  const project = make();
  await project.generate();
  await reformat(project, ['src/routes/app.ts']);
  const edited = project.read('src/routes/app.ts').replace(from, to);
  const { saved } = await project.write({ 'src/routes/app.ts': edited }).generate();
  expect(saved.map(({ copy }) => project.read(copy))).toEqual([edited]);
});

test('prettier --write beside a watch leads to no copy, no error and no rewriting', async () => {
  const project = make().write({ 'docroute.config.json': { openapi: { output: 'openapi.json' } } });
  const runs: WatchResult[] = [];
  const watcher = docroute.watch({ cwd: project.dir }).on('run', (run) => runs.push(run));
  onTestFinished(() => watcher.close());
  await watcher.ready;
  const prettier = (flag: string) =>
    project.node(join(REPO, 'node_modules/prettier/bin/prettier.cjs'), flag, '.');
  await prettier('--write');
  expect(await prettier('--check')).toMatchObject({ status: 0 });
  expect(runs).toHaveLength(1);

  project.write({ 'src/controllers/a.ts': route('second') });
  await vi.waitFor(() => expect(runs.at(-1)!.routes[0].path).toBe('/second'), 20_000);
  expect(runs.flatMap(({ problems, saved }) => [...problems, ...saved])).toEqual([]);
});
