import { createServer } from 'node:http';
import { describe, expect, test } from 'vitest';
import { doc, guards, load, Project, STRICTEST, TARGETS } from '../support/project.js';
import { APPS, listen, serverOf } from '../support/serve.js';

const route = (path: string, ...tags: string[]) =>
  `${doc(...tags)}\n/** @get ${path} */\nexport const show = () => '${path}';\n`;

describe('the generated code', () => {
  test('compiles whatever things are called, and a renamed handler breaks the build', async () => {
    const home = (path: string, file: string) =>
      `/** @file(${file}) */\nexport class Home {\n/** @get /${path} @middleware app */\n'by-id'() { return '${path}'; } }`;
    const project = new Project({
      'src/controllers/admin/home.ts': home('a', 'export'),
      'src/controllers/shop/home.ts': home('b', 'export'),
      'src/controllers/codes.ts': home('c', '2fa-codes'),
      'src/controllers/setup.ts':
        '/** @file(deep/er/index) */\nexport class Setup {\n/** @get /d/{id} name=d */\nshow(id: number) { return id; } }',
      'src/controllers/debug.ts':
        '/** @get /debug @env local @middleware unused */\nexport const debug = () => 1;',
      'src/middleware/all.ts':
        'export const app = (_a: unknown, _b: unknown, next: () => void) => next();\nexport const unused = app;',
      'src/urls.ts': `import { route } from './routes/docroute/urls.js';
route('d', { id: 1 }, { q: 'x' });
// @ts-expect-error A parameter is missing.
route('d');
// @ts-expect-error There is no such route.
route('e', { id: 1 });`,
    });
    await project.generate({ env: 'production' });
    expect(await project.tsc()).toMatchObject({ status: 0, stdout: '' });
    expect(project.read('src/routes/export.ts')).toContain(
      "import { Home as ShopHome } from '../controllers/shop/home.js';",
    );
    expect(Object.values(project.tree()).join()).not.toMatch(/debug|unused/);

    project.write({
      'src/controllers/codes.ts': home('c', '2fa-codes').replace('by-id', 'renamed'),
    });
    expect((await project.tsc('--noEmit')).stdout).toMatch(/2fa-codes\.ts.*by-id/);
  });

  test.each(TARGETS)('for %s compiles with only the barest support code', async (target) => {
    const project = new Project(
      { 'src/controllers/a.ts': '/** @get /a */\nexport const a = (_a: unknown) => {};' },
      target,
    );
    await project.generate();
    expect(await project.tsc('--noEmit')).toMatchObject({ status: 0, stdout: '' });
  });

  test.each(TARGETS)('for %s runs as CommonJS JavaScript', async (target) => {
    const source =
      '/** @get /a/{id:\\d+}/{rest*} name=a @meta(x=1) @param {number} id */\nexports.a = (id, rest) => ({ id, rest });';
    const project = new Project({ 'package.json': {}, 'src/controllers/a.js': source }, target);
    await project.generate({ target });
    const app = APPS[target]();
    load(project.path('src/routes/index.js')).registerRoutes(app);
    const url = load(project.path('src/routes/docroute/urls.js')).route('a', {
      id: 7,
      rest: 'x/y',
    });
    const send = await listen(await serverOf(target, app));
    expect((await send(`GET ${url}`)).json).toEqual({ id: 7, rest: 'x/y' });
  });

  test("Hono's uses nothing of Node", async () => {
    const project = new Project({}, 'hono')
      .copy('test/conformance/fixture/controllers/bound.ts', 'src/controllers/bound.ts')
      .copy('test/conformance/fixture/lib/schemas.ts', 'src/lib/schemas.ts');
    await project.write({ 'src/middleware/a.ts': guards('auth') }).generate();
    expect(Object.values(project.tree()).join()).not.toMatch(
      /'node:|\bBuffer\b|(?<!\.)\bprocess\./,
    );
  });

  test('endings follow each source under NodeNext, and the compiled app runs', async () => {
    const project = new Project({
      'src/controllers/a.ts': route('/a'),
      'src/controllers/b.mts': route('/b'),
      'src/controllers/c.cts':
        "export default class C {\n/** @get /c */\nshow() { return '/c'; } }",
      'tsconfig.json': {
        compilerOptions: {
          ...STRICTEST,
          verbatimModuleSyntax: false,
          rootDir: 'src',
          outDir: 'build',
        },
      },
    });
    await project.generate();
    expect(await project.tsc()).toMatchObject({ status: 0, stdout: '' });
    const app = load('express')();
    load(project.path('build/routes/index.js')).registerRoutes(app);
    const send = await listen(createServer(app));
    for (const path of ['/a', '/b', '/c']) expect((await send(`GET ${path}`)).text).toBe(path);
  });

  test.each([
    [{ module: 'ESNext', moduleResolution: 'Bundler' }, "'../controllers/a'"],
    [{ module: 'CommonJS' }, "'../controllers/a'"],
    [{ module: 'Node16' }, "'../controllers/a.js'"],
    [{ module: 'NodeNext', rewriteRelativeImportExtensions: true }, "'../controllers/a.ts'"],
  ])('%j imports %s', async (compilerOptions, expected) => {
    const project = new Project({
      'src/controllers/a.ts': route('/a'),
      'tsconfig.json': { compilerOptions },
    });
    await project.generate();
    expect(project.read('src/routes/app.ts')).toContain(expected);
  });
});
