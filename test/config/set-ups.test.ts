import { mkdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { load, Project } from '../support/project.js';

const ROUTE = '/** @get /users */\nexport const users = () => [];\n';
const make = (files = {}) => new Project({ 'src/controllers/a.ts': ROUTE, ...files });

test('a JSON config may have comments, trailing commas and stray spaces', async () => {
  const project = make({
    'docroute.config.json': '{\n  // Why not\n  "prefix": " api / v1 ", /* too */\n}',
  });
  expect((await project.generate()).routes).toMatchObject([{ path: '/api/v1/users' }]);
  project.write({ 'docroute.config.json': '{\n  "strict": true,\n  "prefix": api\n}' });
  expect((await project.attempt()).problems).toMatchObject([{ line: 3, column: 13 }]);
});

test.each(['a.cjs', 'a.js'])('%s may return at its top level', async (name) => {
  const source = 'if (process.env.OFF) return;\n/** @get /a */\nexports.a = () => 1;';
  const project = new Project({ [`src/controllers/${name}`]: source });
  expect(await project.scan()).toMatchObject({ problems: [], routes: [{ path: '/a' }] });
});

test("a tsconfig's missing base stops only a run that needs it", async () => {
  const project = make({
    'tsconfig.json': {
      extends: '@tsconfig/none/tsconfig.json',
      compilerOptions: { paths: { '~/*': ['./src/*'] } },
    },
    'src/base.ts': 'export abstract class Base { /** @get /b */ b() {} }',
    'src/controllers/b.ts': "import { Base } from '~/base';\nexport class B extends Base {}",
  });
  expect((await project.attempt()).problems).toMatchObject([
    { hint: expect.stringContaining('--import-extension') },
  ]);
  expect((await project.generate({ importExtension: 'js' })).routes).toHaveLength(2);
});

test('a Deno project is detected, with its import map', async () => {
  const project = make({
    'deno.jsonc': '{ // Deno\n "imports": { "hono": "jsr:@hono/hono@^4.9", "@/": "./src/" } }',
    'src/base.ts':
      "import { cors } from 'npm:hono/cors';\n/** @middleware cors() */\nexport abstract class Base {}",
    'src/controllers/b.ts':
      "import { Base } from '@/base.ts';\nexport class B extends Base { /** @get /b */ b() {} }",
  });
  project.remove('package.json');
  project.remove('node_modules');
  await project.generate({ cwd: project.path('src') });
  expect(project.read('src/routes/app.ts')).toMatch(
    /from 'npm:hono\/cors'.*controllers\/a\.ts'.*cors\(\), /s,
  );
  expect(project.read('src/routes/docroute/support/register.ts')).toContain("from 'hono");
});

test.each([
  [{ 'src/server.ts': "import { registerRoutes } from './routes/index.ts';" }, {}, 'ts'],
  [{}, { start: 'node --watch src/server.ts' }, 'ts'],
  [{}, { start: 'node --import tsx src/server.ts' }, 'js'],
  [{ 'src/server.ts': "import { registerRoutes } from './routes/index.js';" }, {}, 'js'],
])('with no tsconfig, %j and the scripts %j give .%s', async (files, scripts, ending) => {
  const project = make({
    ...files,
    'package.json': { type: 'module', scripts, dependencies: { express: '^5' } },
  });
  await project.generate();
  expect(project.read('src/routes/index.ts')).toContain(`'./app.${ending}'`);
});

test('Node can load an output folder that is a link', async () => {
  const project = new Project({ 'src/controllers/a.js': ROUTE });
  mkdirSync(project.path('var/made/routes'), { recursive: true });
  symlinkSync(project.path('var/made/routes'), project.path('src/routes'));
  expect((await project.generate()).notes).toEqual([]);
  expect(load(project.path('src/routes/index.js')).registerRoutes).toBeTypeOf('function');
});

test('a change of output folder gets one note, and the old folder stays', async () => {
  const project = make();
  const notes = async (...args: string[]) => (await project.cli('route:file', ...args)).stderr;
  expect(await notes()).toBe('');
  expect(await notes('--out', 'src/http')).toContain('note: src/routes holds generated routes too');
  expect([await notes('--out', 'src/http'), project.has('src/routes/index.ts')]).toEqual([
    '',
    true,
  ]);
});
