// The tutorial's files and requests. test/packed/slow/tutorial.test.ts runs its installs and commands too.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { page } from '../support/manual.js';
import { build, lint, start } from '../support/own-project.js';
import { Project, REPO } from '../support/project.js';
import { expectSession, FRAMEWORKS, stepsFor } from './tutorial.js';

/** Stands in for what drizzle-kit, a large install, writes from the tutorial's schema. */
const MIGRATION = {
  'drizzle/meta/_journal.json': { entries: [{ tag: 'tables', when: 1, breakpoints: true }] },
  'drizzle/tables.sql': [
    'CREATE TABLE users (id integer PRIMARY KEY, email text UNIQUE, passwordHash text)',
    'CREATE TABLE sessions (token text PRIMARY KEY, userId integer, expiresAt integer)',
    'CREATE TABLE tasks (id integer PRIMARY KEY, userId integer, title text, priority text, done integer)',
  ].join(';\n--> statement-breakpoint\n'),
};

const PACKAGES = ['drizzle-orm', '@libsql/client', 'swagger-ui-dist', 'openapi-fetch', 'vitest'];

const tool = (path: string) => join(REPO, 'node_modules', path);

test.each(FRAMEWORKS)('the tutorial on %s', { timeout: 180_000 }, async (framework) => {
  const steps = stepsFor(framework);
  const files = steps.flatMap((step) => (step.kind === 'file' ? [[step.path, step.text]] : []));
  const project = new Project({ 'package.json': { type: 'module' } }, framework);
  const name = framework.replace(/\d/, '');
  const { stdout } = await project.cli('init', '--target', name);
  const installs = stdout.match(/npm install .*/g)!.join('\n');
  expect(steps.map(({ text }) => text).join('')).toContain(`\n${installs}\n`);

  project.install('docroute', ...PACKAGES).remove('src/controllers/greetings.ts');
  const manifest = { ...JSON.parse(project.read('package.json')), dependencies: { [name]: '*' } };
  project.write({ ...Object.fromEntries(files), ...MIGRATION, 'package.json': manifest });
  expect(
    await lint(
      project,
      files.map(([path]) => path),
    ),
  ).toEqual([]);
  expect((await project.generate()).notes).toEqual([]);
  const args = /&& openapi-typescript (.*)"/.exec(page('docs/tutorial.md'))![1].split(' ');
  await project.node(tool('openapi-typescript/bin/cli.js'), ...args);
  await build(project);

  const { origin } = await start(project);
  // The last request is for the deployed server, whose database is empty.
  await expectSession(project, steps.slice(0, -1), origin, tool('.bin'));
  const html = await fetch(`${origin}/docs`);
  expect(html.headers.get('content-type')).toContain('text/html');
  const links = (await html.text()).match(/\/docs\/[\w.]+/g)!;
  const statusOf = async (path: string) => (await fetch(origin + path, { method: 'HEAD' })).status;
  expect(await Promise.all([...links, '/docs/other'].map(statusOf))).toEqual([200, 200, 200, 400]);

  const run = await project.node(tool('vitest/vitest.mjs'), 'run', '--reporter=json');
  expect(JSON.parse(run.stdout)).toMatchObject({ success: true, numPassedTests: 2 });
});
