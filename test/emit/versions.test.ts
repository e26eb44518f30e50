import { expect, test } from 'vitest';
import { Project } from '../support/project.js';

/** Generates one route where package.json lists `range`, and `installed` is in node_modules. */
async function outcome(
  target: string,
  name: string,
  range: string,
  installed: string,
  tags: string,
) {
  const project = new Project({
    'package.json': { type: 'module', dependencies: { [name]: range } },
    'src/controllers/a.js': `/** ${tags} */ export const a = () => 1;`,
  });
  project.remove('node_modules');
  if (installed) project.write({ [`node_modules/${name}/package.json`]: { version: installed } });
  const { ok, problems, notes } = await project.attempt({ target, strict: true });
  return [ok, ...[...problems, ...notes].map(({ message }) => message)];
}

test.each([
  ['fastify', 'fastify', '^4.26.0', '4.29.1', '@get /a @domain a.test', '4.29.1', '5 or later'],
  ['fastify', 'fastify', '^4.26.0', '', '@route PURGE /a', '^4.26.0', '5 or later'],
  ['koa', '@koa/router', '*', '12.0.2', '@get /{rest*}', '12.0.2', '14 or later'],
  ['koa', '@koa/router', '^13.0.0', '15.7.0', '@fallback', '^13.0.0', '14 or later'],
  ['hono', 'hono', '^4.0.0', '4.7.11', '@get /{rest*}', '4.7.11', '4.8 or later'],
  ['hono', 'hono', '~4.7.0', '', '@get /{rest*}', '~4.7.0', '4.8 or later'],
  ['express5', 'express', '*', '4.22.3', '@get /{rest*}', '4.22.3', '5'],
  ['express4', 'express', '^5.0.0', '', '@get /{rest*}', '^5.0.0', '4'],
])(
  '%s with %s %s, installed as "%s"',
  async (target, name, range, installed, tags, has, wanted) => {
    const [ok, message] = await outcome(target, name, range, installed, tags);
    expect(ok).toBe(false);
    expect(message).toContain(`${name} ${has} cannot serve`);
    expect(message).toContain(`needs ${name} ${wanted}.`);

    expect(await outcome(target, name, range, installed, '@get /a/{id}')).toEqual([
      true,
      `The route files are written for ${name} ${wanted}, and this project has ${has}.`,
    ]);
  },
);

test.each([
  ['hono', 'hono', '^4.0.0', ''],
  ['hono', 'hono', '^4.0.0', '4.13.27'],
  ['hono', 'hono', 'latest', '5.0.0-rc.1'],
  ['koa', '@koa/router', 'workspace:*', ''],
])('%s with %s %s, installed as "%s", is fine', async (...given) => {
  expect(await outcome(...given, '@get /{rest*}')).toEqual([true]);
});

test.each([
  ['^4.9.5', 'a.ts', 1],
  ['^4.9.5', 'a.js', 0],
  ['~5.0.2', 'a.ts', 0],
])('TypeScript %s with %s gets %i notes', async (typescript, file, count) => {
  const project = new Project({
    'package.json': { type: 'module', dependencies: { express: '5', typescript } },
    [`src/controllers/${file}`]: '/** @get /a */ export const a = () => 1;',
  });
  const { notes } = await project.generate();
  expect(notes.filter(({ message }) => message.includes('TypeScript 5.0 or later'))).toHaveLength(
    count,
  );
});
