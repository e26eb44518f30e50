// Each page's example generates without a report, compiles, and answers and prints what the page shows.
import { expect, test, vi } from 'vitest';
import { blocksIn, fencesIn, PAGES } from '../support/manual.js';
import type { Project } from '../support/project.js';
import { expectAnswers, expectToCompile, projectOf, served, type Framework } from './reader.js';

/** These need more than their files, and have tests of their own. */
const ELSEWHERE =
  /README|library|importing|templates|other-tools|docs-and-client|monorepo|deploying|testing|tutorial/;

const examples = PAGES.filter((name) => !ELSEWHERE.test(name)).flatMap((name) => {
  const has = (kind: string) => Object.keys(blocksIn(name, kind)).length > 0;
  const cases: [string, Framework][] = has('file') ? [[name, 'express5']] : [];
  return has('hono') ? [...cases, [name, 'hono'] as [string, Framework]] : cases;
});

const projects: Project[] = [];
// The recipe on errors logs the failure that it provokes.
vi.spyOn(console, 'error').mockImplementation(() => {});

test.each(examples)('%s on %s', async (name, framework) => {
  const project = projectOf(name, framework, blocksIn(name, 'schema')).install('zod');
  projects.push(project);
  const { notes, routes } = await project.generate();
  expect(notes).toEqual([]);
  expect(routes).not.toEqual([]);

  for (const [file, text] of Object.entries(blocksIn(name, 'excerpt')))
    expect(project.read(file)).toContain(text);
  for (const block of fencesIn(name, 'console')) {
    const [, command, output] = /^\$ npx docroute (.*?)\n(.*)/s.exec(block)!;
    expect((await project.cli(...command.split(' '))).stdout).toBe(output);
  }
  await expectAnswers(name, await served(project));
});

test('all of those compile', () => expectToCompile(...projects));

test('the OpenAPI example has the answers that its page lists', async () => {
  const project = projectOf('docs/guide/openapi.md');
  await project.generate();
  const { security, responses } = JSON.parse(project.read('openapi.json')).paths['/users/{id}']
    .patch;
  expect(security).toEqual([{ auth: [] }]);
  expect(Object.keys(responses)).toEqual(['200', '400', '401', '409']);
});

test("the library's script prints the routes", async () => {
  const project = projectOf('docs/reference/library.md').transpile();
  expect((await project.node('build/script.js')).stdout).toBe('GET /ping\n');
});
