// The recipes that need more than their files and their requests. examples.test.ts has the others.
import { mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { blocksIn, page } from '../support/manual.js';
import { BIN, load, Project, REPO } from '../support/project.js';
import { expectAnswers, expectToCompile, formOf, projectOf, served, TSC } from './reader.js';

const recipe = (name: string) => `docs/recipes/${name}.md`;

test('uploads, in memory and to disk', async () => {
  const name = recipe('uploads');
  const project = projectOf(name, 'express5', blocksIn(name, 'multer')).install('multer');
  await project.generate();
  const { origin } = await served(project);
  const post = async (path: string, fields: Record<string, string | File>) =>
    (await fetch(origin + path, { method: 'POST', body: formOf(fields) })).json();

  const file = new File(['abc'], 'cat.png');
  expect(await post('/photos', { image: file, album: '3' })).toEqual({
    name: 'cat.png',
    size: 3,
    album: 3,
  });
  const stored = join(tmpdir(), (await post('/videos', { video: file })).id);
  expect(readFileSync(stored, 'utf8')).toBe('abc');
  rmSync(stored);
});

test('testing a handler', async () => {
  const project = projectOf(recipe('testing')).install('vitest');
  const run = await project.node(
    join(REPO, 'node_modules/vitest/vitest.mjs'),
    'run',
    '--reporter=json',
  );
  expect(JSON.parse(run.stdout)).toMatchObject({ success: true, numPassedTests: 3 });
});

test('a docs page and a typed client', async () => {
  const name = recipe('docs-and-client');
  const project = projectOf(name).install('swagger-ui-dist', 'openapi-fetch');
  await project.generate();
  const args = /^npx openapi-typescript (.*)/m.exec(page(name))![1].split(' ');
  await project.node(join(REPO, 'node_modules/openapi-typescript/bin/cli.js'), ...args);
  await expectToCompile(project);

  const send = await served(project);
  await expectAnswers(name, send);
  expect((await send('GET /docs/swagger-initializer.js')).text).toContain("'openapi.json'");
  expect(await load(project.path('build/client.js')).titleOf(1, send.origin)).toBe('Hello');
});

test('a monorepo, generated before its package is built', async () => {
  const name = recipe('monorepo');
  const root = new Project(blocksIn(name));
  mkdirSync(root.path('node_modules/@shop'));
  symlinkSync(root.path('packages/base'), root.path('node_modules/@shop/base'));
  await root.generate({ cwd: root.path('apps/api') });
  expect(root.read('apps/api/src/routes/app.ts')).toContain("import { auth } from '@shop/base'");

  root.write({ 'apps/api/tsconfig.json': root.read('packages/base/tsconfig.json') });
  for (const folder of ['packages/base', 'apps/api'])
    expect(await root.node(TSC, '-p', folder, '--skipLibCheck')).toMatchObject({
      stdout: '',
      status: 0,
    });
  await expectAnswers(name, await served(root, 'apps/api/dist'));
});

test('deploying, with docroute not installed', async () => {
  const name = recipe('deploying');
  const { scripts } = JSON.parse(blocksIn(name, 'scripts')['package.json']);
  const project = new Project().install('docroute');
  await project.cli('init');
  project.write(blocksIn(name));
  for (const [tool, ...args] of scripts.build.split(' && ').map((step) => step.split(' '))) {
    const run = await project.node({ docroute: BIN, tsc: TSC }[tool], ...args);
    expect(run.status, run.stdout + run.stderr).toBe(0);
  }

  project.remove('node_modules/docroute');
  project.remove('src');
  expect(project.has(scripts.start.replace('node ', ''))).toBe(true);
  expect(project.read('dist/routes/app.js')).not.toContain('reset');
  await expectAnswers(name, await served(project, 'dist'));
});
