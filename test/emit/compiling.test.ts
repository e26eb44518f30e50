import { spawn } from 'node:child_process';
import { createServer } from 'node:http';
import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  BIN,
  doc,
  finished,
  guards,
  load,
  Project,
  STRICTEST,
  TARGETS,
} from './support/project.js';
import { APPS, listen, serverOf } from './support/serve.js';

const route = (path: string, ...tags: string[]) =>
  `${doc(...tags)}\n/** @get ${path} */\nexport const show = () => '${path}';\n`;

describe('the generated code', () => {
  const users = `import type { Request, Response } from 'express';
/** @group /users middleware=auth @file api */
export class UserController {
  /** List users @get */
  index() { return []; }
  /** Show one user @get /{id:\\d+} */
  show(req: Request, res: Response) { res.json(req.params); }
  /** Rename a user @route PUT|PATCH /{id} @middleware throttle:5,60 */
  update(id: number) { return id; }
  /** Reset the users @post /reset @env local */
  reset() {}
}`;
  test.each(TARGETS)('for %s reads as it should', async (target) => {
    const project = new Project(
      {
        'src/controllers/user.controller.ts': users,
        'src/middleware/all.ts': guards('auth', 'throttle'),
      },
      target,
    );
    await project.generate();
    await expect(project.read('src/routes/api.ts')).toMatchFileSnapshot(
      `__snapshots__/${target}.txt`,
    );
  });

  test('takes at most 3.5 lines a route, and no support code that it does not use', async () => {
    const methods = Array.from(
      { length: 10 },
      (_, index) => `/** Does a thing. @get /r${index}/:id */ m${index}(req, res) {}`,
    ).join('\n');
    const files = [0, 1, 2].map((index) => [
      `src/controllers/c${index}.ts`,
      `/** @group /c${index} */\nexport class C${index} {\n${methods}\n}`,
    ]);
    const project = new Project(Object.fromEntries(files));
    await project.generate();
    expect(project.read('src/routes/app.ts').split('\n').length).toBeLessThanOrEqual(3.5 * 30);
    expect(project.read('src/routes/docroute/support.ts')).not.toMatch(
      /function (?:bound|send|validate|where|host|segment)\b/,
    );
    expect(Object.values(project.tree()).join()).not.toMatch(/from 'docroute|@ts-|: any\b/);
  });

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

  test('is the same in another folder and locale', async () => {
    const names = ['Z', 'a', 'ä', 'I', 'ı'];
    const outputs = [];
    for (const [folder, locale, order] of [
      ['one', 'C', names],
      ['two (2)', 'tr_TR.UTF-8', names.toReversed()],
    ] as const) {
      const project = new Project(
        Object.fromEntries(
          order.map((name) => [
            `src/controllers/${name}.ts`,
            route(`/${name}${name.charCodeAt(0)}`),
          ]),
        ),
        'express5',
        folder,
      );
      await finished(project.start([BIN, 'route:file'], { LC_ALL: locale, LANG: locale }));
      outputs.push(project.tree());
    }
    expect(Object.keys(outputs[0])).toContain('app.ts');
    expect(outputs[1]).toEqual(outputs[0]);
  });

  test('a constructor that needs arguments fails at start-up without resolve', async () => {
    const source =
      'class Base { constructor(db) {} }\nexport class A extends Base {\n/** @get */\na() {} }\nexport class B { constructor(db = 1) {}\n/** @get /b */\nb() {} }';
    const project = new Project({ 'src/controllers/a.js': source });
    await project.generate();
    const { registerRoutes } = load(project.path('src/routes/index.js'));
    expect(() => registerRoutes(load('express')())).toThrow('The constructor of A needs arguments');
    expect(project.read('src/routes/app.js')).toContain('controller(B);');
  });

  test.each([
    [
      'express5',
      'export const guard = (a, b, c, d) => {};\n/** @get /a middleware=guard */\nexport function a() {}',
      /error handler/,
    ],
    ['fastify', '/** @get /{id} */\nexport function a(id, ctx) {}', /context/],
    ['hono', '/** @get /{id} */\nexport function a(id, res) {}', /response/],
    [
      'fastify',
      `${doc(...Array.from({ length: 31 }, (_, index) => `@get /a domain=h${index}.test`))}export function a() {}`,
      /more than 30/,
    ],
  ] as const)(
    'what %s cannot express is an error that names the route',
    async (target, source, reason) => {
      const { problems } = await new Project({ 'src/controllers/a.ts': source }, target).attempt();
      expect(problems).toMatchObject([
        { code: 'unsupported', message: expect.stringMatching(reason) },
      ]);
      expect(problems[0].message).toMatch(/GET \/.* \(a\)/);
    },
  );

  test('an Express router hands its own parameters down', async () => {
    const project = new Project({
      'src/controllers/a.js':
        '/** @get /a/{id} */\nexport const a = (req, res) => res.json(req.params);',
    });
    await project.generate();
    const [app, router] = [load('express')(), load('express').Router({ mergeParams: true })];
    load(project.path('src/routes/index.js')).registerRoutes(router);
    const send = await listen(createServer(app.use('/:tenant', router)));
    expect((await send('GET /acme/a/7')).json).toEqual({ tenant: 'acme', id: '7' });
  });

  test("Fastify's routes are its own", async () => {
    const project = new Project(
      {
        'src/controllers/a.js': `${route('/users/{id:\\d+}')}/** @get /plain */\nexport const plain = () => 1;`,
      },
      'fastify',
    );
    await project.generate();
    const [app, seen] = [load('fastify')(), []];
    app.addHook('onRequest', async (request) => void seen.push(request.routeOptions.url));
    load(project.path('src/routes/index.js')).registerRoutes(app);
    await app.inject('/users/7');
    expect(seen).toEqual(['/users/:id']);
    expect(app.printRoutes({ commonPrefix: false })).toMatch(
      /\/users\/:id \(GET.*\/plain \(GET, HEAD\)/s,
    );
  });
});

describe('writing', () => {
  const make = () =>
    new Project({
      'src/controllers/a.ts': route('/a', '@file(admin/a)'),
      'src/controllers/b.ts': route('/b'),
      'src/routes/mine.ts': '// by hand',
    });

  test('unchanged files are not touched, whatever their line ends', async () => {
    const project = make();
    await project.generate();
    project.write({
      'src/routes/app.ts': project.read('src/routes/app.ts').replaceAll('\n', '\r\n'),
      'src/controllers/a.ts': route('/z', '@file(admin/a)'),
    });
    expect(await project.generate()).toMatchObject({
      written: ['src/routes/admin/a.ts'],
      removed: [],
      saved: [],
    });
  });

  test('outdated files go; hand-written and compiled ones, and other outputs, stay', async () => {
    const project = make();
    await project.generate();
    await project.generate({ out: 'src/routes/second' });
    project
      .write({ 'src/routes/app.js': project.read('src/routes/app.ts').replace(': Setup', '') })
      .remove('src/controllers/a.ts');
    expect((await project.generate()).removed).toEqual(['src/routes/admin/a.ts']);
    expect(
      ['admin', 'mine.ts', 'app.js', 'second/index.ts'].map((file) =>
        project.has(`src/routes/${file}`),
      ),
    ).toEqual([false, true, true, true]);
  });

  test('an edited file is saved before it is replaced or removed, even with no cache', async () => {
    const project = make();
    await project.generate({ cache: false });
    for (const file of ['app.ts', 'admin/a.ts'])
      fs.appendFileSync(project.path(`src/routes/${file}`), `// my ${file}\n`);
    project.remove('src/controllers/a.ts');
    const { saved } = await project.generate({ cache: false });
    expect(saved.map(({ copy }) => project.read(copy).split('\n').at(-2))).toEqual([
      '// my app.ts',
      '// my admin/a.ts',
    ]);
  });

  test('a hand-written file is replaced only with --force', async () => {
    const project = make().write({ 'src/routes/index.ts': '// my index' });
    expect((await project.attempt()).problems).toMatchObject([
      { code: 'foreign-file', file: 'src/routes/index.ts' },
    ]);
    expect(Object.keys(project.tree())).toEqual(['index.ts', 'mine.ts']);
    const { saved } = await project.generate({ force: true });
    expect(project.read(saved[0].copy)).toBe('// my index');
  });

  test('not even --force overwrites a controller', async () => {
    const project = new Project({ 'src/routes/app.ts': route('/a') });
    expect((await project.attempt({ path: 'src/routes', force: true })).ok).toBe(false);
    expect(project.tree()).toEqual({ 'app.ts': route('/a') });
  });

  test('nothing is written through a link', async () => {
    const project = make().write({ 'elsewhere/keep': '' });
    fs.symlinkSync(project.path('elsewhere'), project.path('src/routes/admin'));
    expect((await project.attempt({ force: true })).problems).toMatchObject([
      { code: 'unsafe-output' },
    ]);
    expect(project.tree('elsewhere')).toEqual({ keep: '' });
  });

  test('two files that differ only by case are an error', async () => {
    expect(
      (
        await make()
          .write({ 'src/controllers/c.ts': route('/c', '@file(App)') })
          .attempt()
      ).problems,
    ).toMatchObject([{ code: 'invalid-file' }]);
  });

  test('a write that fails changes nothing, and the next run mends it', async () => {
    const project = make();
    await project.generate();
    const before = project.tree();
    project.write({ 'src/controllers/a.ts': route('/a/{id:\\d+}', '@file(other)') });
    // A limit on the size of files stands in for a full disk.
    const script = `trap '' XFSZ; ulimit -f 2; exec "$0" "$1" route:file --no-cache`;
    const failed = await finished(
      spawn('sh', ['-c', script, process.execPath, BIN], { cwd: project.dir }),
    );
    expect(failed).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('could not be written'),
    });
    expect(project.tree()).toEqual(before);
    expect((await project.generate()).removed).toEqual(['src/routes/admin/a.ts']);
  });

  test('runs at once agree, and clear up after a killed one', async () => {
    const project = make().write({ 'src/routes/.app.ts.docroute-4194999.tmp': 'half' });
    const runs = await Promise.all([1, 2, 3].map(() => project.cli('route:file')));
    expect(runs.map(({ status }) => status)).toEqual([0, 0, 0]);
    const clean = make();
    await clean.generate();
    expect(project.tree()).toEqual(clean.tree());
  });

  test('files with the header of version 0.1 are still recognised', async () => {
    const project = make().write({
      'src/routes/old.ts':
        '// Generated by docroute from doc comments. Edits here are overwritten.\n// Checksum: 6fcf9dfbd479\nx\n',
    });
    expect(await project.generate()).toMatchObject({ removed: ['src/routes/old.ts'], saved: [] });
  });
});

test("the example's committed routes are current, and compile", async () => {
  const project = new Project().install('zod').copy('examples/blog', '.');
  expect(await project.cli('route:file', '--check', '--strict')).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(await project.tsc()).toMatchObject({ status: 0, stdout: '' });
});
