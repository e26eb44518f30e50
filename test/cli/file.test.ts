import { describe, expect, test } from 'vitest';
import { BIN, docroute, finished, guards, load, Project, REPO } from './support/project.js';

const USERS = `/** @group /users name=users */
export class UserController {
  /** Lists users. @get / name=index */
  index() {}
  /** @get /{id:\\d+} name=show @middleware auth, throttle:5,60 @meta(area=文章) */
  show(id: number) {}
  /** @get /me @when(auth) */
  me() {}
  /** @post /文章 @env local */
  write() {}
  /** @get /{name} domain={tenant}.example.com */
  tenant(name) {}
}`;
const make = (files = {}) =>
  new Project({
    'src/controllers/users.ts': USERS,
    'src/middleware/a.ts': guards('auth', 'throttle'),
    ...files,
  });

describe('route:file', () => {
  test('writes, then has nothing to do, and --check notices a change', async () => {
    const project = make();
    expect(await project.cli('route:file', '--check')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('src/routes/app.ts'),
    });
    expect(project.has('src/routes')).toBe(false);
    expect(
      (await project.cli('route:file', '--path', 'src/controllers', '--env', 'local')).stdout,
    ).toMatch(
      /wrote src\/routes\/app\.ts\n.*5 routes in 1 file under src\/routes \(2 sources, 0 from the cache, \d+ ms\)/s,
    );
    expect((await project.cli('route:file', '--env', 'local')).stdout).toMatch(
      /^5 routes in 1 file under src\/routes, up to date \(2 sources, 2 from the cache/,
    );
    expect((await project.cli('route:file', '--env', 'local', '--check')).status).toBe(0);
    expect((await project.cli('route:file', '--env', 'production', '--check')).status).toBe(1);
    expect((await project.cli('route:file', '--no-cache')).stdout).toContain('0 from the cache');
  });

  test('reports every problem with its place, its line and a fix, and writes nothing', async () => {
    const project = make({
      'src/controllers/a.ts': '/**\n * @get /a\n * @middleware auht\n */\nexport function a() {}',
      'src/controllers/b.ts': '/** @get /b */\nexport const b = (;',
    });
    expect(await project.cli('route:file')).toEqual({
      status: 1,
      stdout: '',
      stderr: `src/controllers/a.ts:3:4 error: Unknown middleware "auht".
  3 |  * @middleware auht
    |    ^
  Did you mean "auth"?

src/controllers/b.ts:2:19 error: Syntax error: Unexpected token.
  2 | export const b = (;
    |                   ^
  Fix the syntax error.

2 errors. Nothing was written.
`,
    });
    expect(project.has('src/routes')).toBe(false);
  });

  test('--strict fails on a warning', async () => {
    const project = make({ 'src/controllers/a.ts': '/* @get /a */\nexport function a() {}' });
    expect((await project.cli('route:file', '--strict')).status).toBe(1);
    expect(project.has('src/routes')).toBe(false);
    for (const _run of [1, 2])
      expect(await project.cli('route:file')).toMatchObject({
        status: 0,
        stderr: expect.stringContaining('warning'),
      });
  });

  test("a config's paths start from it, a flag's from the working directory, and flags win", async () => {
    const config =
      "import { defineConfig } from 'docroute';\nconst out: string = 'made';\nexport default defineConfig({ path: 'web', out, target: 'koa' });";
    const project = new Project({
      'packages/api/docroute.config.ts': config,
      'packages/api/web/a.js': '/** @get /a */\nexport const a = () => 1;',
    });
    await project.cli('route:file', '--config', 'packages/api/docroute.config.ts');
    expect(project.read('packages/api/made/app.js')).toContain('// a (web/a.js)');
    await project.cli(
      'route:file',
      '--config',
      'packages/api/docroute.config.ts',
      '--out',
      'top',
      '--target',
      'hono',
    );
    expect(project.read('top/docroute/support.js')).toContain("from 'hono'");
  });

  test.each([
    [
      'docroute.config.mjs',
      "import { Tag } from 'docroute';\nexport default { tags: [class extends Tag { name = 'x'; apply(d) { d.prefix.add('x'); } }] };",
    ],
    ['docroute.config.cjs', "module.exports = { prefix: 'x' };"],
    ['docroute.config.mts', "export default await Promise.resolve({ prefix: 'x' as string });"],
    ['docroute.config.json', '{ "prefix": "x" }'],
  ])('loads %s, from a folder below it too', async (name, text) => {
    const project = new Project({
      [name]: text,
      'src/controllers/a.js': '/** @get /a @x */\nexport const a = () => 1;',
    });
    const { stdout } = await finished(project.start([BIN, 'route:list', '--json'], {}, 'src'));
    expect(JSON.parse(stdout)).toMatchObject([{ path: '/x/a' }]);
  });

  test.each([
    [['route:fiel'], {}, /Did you mean "route:file"/],
    [[], {}, /command is missing/],
    [['route:file', '--pth', 'x'], {}, /Unknown argument: pth/],
    [['route:file', '--path'], {}, /path/],
    [['route:file', '--path', 'nope'], {}, /nope does not exist/],
    [['route:file', '--lang', 'py'], {}, /lang/],
    [['route:file', '--env', ''], {}, /env/],
    [['route:file', '--target', 'exprss'], {}, /Did you mean "express"/],
    [['route:file', '--watch', '--check'], {}, /together/],
    [['route:watch', '--poll', 'abc'], {}, /"poll" cannot be 'abc'/],
    [['route:openapi', '--out', 'api.json'], {}, /--output/],
    [['route:file', '--config', 'gone.ts'], {}, /gone\.ts.*does not exist/],
    [['route:match', 'GTE', '/a'], {}, /Did you mean "GET"/],
    [['route:file'], { 'package.json': {} }, /--target express/],
    [
      ['route:file'],
      { 'package.json': { dependencies: { koa: '3', hono: '4' } } },
      /--target koa or --target hono/,
    ],
    [['route:file'], { 'package.json': '{ "a": 1, }' }, /package\.json.*not valid JSON/],
    [['route:file'], { 'tsconfig.json': { extends: './gone.json' } }, /tsconfig\.json.*gone\.json/],
    [
      ['route:file'],
      { 'docroute.config.js': 'export default {\n  middleware: { globals: [] },\n};' },
      /config\.js:2:17.*"middleware\.globals".*Did you mean "global"/s,
    ],
    [
      ['route:file'],
      { 'docroute.config.js': 'export default { path: 5, tags: [{}] };' },
      /"path" cannot be/,
    ],
    [['route:file'], { 'docroute.config.js': 'export default { tags: [{}] };' }, /needs a name/],
    [['route:file'], { 'docroute.config.js': 'export const config = {};' }, /does not export/],
    [['route:file'], { 'docroute.config.ts': '\nthrow new Error("boom");' }, /config\.ts:2.*boom/],
    [['route:file'], { 'docroute.config.ts': 'export default {\n  a b };' }, /config\.ts:2/],
    [['route:file'], { 'docroute.config.json': '{}', 'docroute.config.js': '' }, /beside/],
  ])('%j with %j ends with the status 2', async (args, files, message) => {
    const { status, stderr } = await make(files).cli(...args);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect(status).toBe(2);
  });

  test('--help has examples, and --version the version', async () => {
    const project = make();
    expect(await project.cli('route:file', '--help')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/--force.*Examples:/s),
    });
    expect((await project.cli('--version')).stdout).toBe(
      `${load(`${REPO}/package.json`).version}\n`,
    );
  });

  test('a project with only @route comments needs no edits', async () => {
    const source = `const asyncHandler = require('express-async-handler');
/**
 * @desc    Get all goals
 * @route   GET /api/goals
 * @access  Public
 */
const getGoals = asyncHandler(async (req, res) => {});
/** @route DELETE /api/goals/:id */
const deleteGoal = async (req, res, next) => {};
module.exports = { getGoals, deleteGoal };`;
    const project = new Project(
      {
        'package.json': { dependencies: { express: '^4.18.2' } },
        'controllers/goalController.js': source,
      },
      'express4',
    );
    expect(await project.cli('route:file', '--path', 'controllers', '--strict')).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(project.read('routes/app.js')).toContain(
      "  // Get all goals\n  goalRoutes.get('/', goal('getGoals'));\n  goalRoutes.delete('/:id', goal('deleteGoal'));",
    );
  });
});

describe('route:list', () => {
  test('aligns its columns, wide characters too', async () => {
    expect((await make().cli('route:list')).stdout)
      .toBe(`METHOD  HOST                  PATH           NAME         ACTION                 MIDDLEWARE           ENV
GET     {tenant}.example.com  /users/{name}               UserController.tenant
GET                           /users         users.index  UserController.index
GET                           /users/me                   UserController.me
POST                          /users/文章                 UserController.write                        local
GET                           /users/{id}    users.show   UserController.show    auth, throttle:5,60

5 routes
`);
  });

  test.each([
    [{}, false],
    [{ CI: 'true' }, false],
    [{ FORCE_COLOR: '0' }, false],
    [{ FORCE_COLOR: '1', NO_COLOR: '1' }, false],
    [{ FORCE_COLOR: '1' }, true],
  ])('into a pipe with %j, colour is %s', async (env, hasColour) => {
    const project = make();
    const { stdout } = await finished(project.start([BIN, 'route:list'], env));
    expect(stdout).toContain(hasColour ? '\x1b[34mGET' : '\nGET ');
    const { stderr } = await finished(project.start([BIN, 'route:list', '--path', 'none'], env));
    expect(stderr).toContain(hasColour ? '\x1b[31merror:' : 'error: ');
    expect((stdout + stderr).includes('\x1b')).toBe(hasColour);
  });

  test('--json', async () => {
    expect(JSON.parse((await make().cli('route:list', '--json', '--name', 'show')).stdout)).toEqual(
      [
        {
          methods: ['GET'],
          path: '/users/{id}',
          name: 'users.show',
          action: 'UserController.show',
          middleware: ['auth', 'throttle:5,60'],
          env: [],
          file: 'app',
          description: null,
          domain: null,
          where: { id: '\\d+' },
          defaults: {},
          meta: { area: '文章' },
          schemes: [],
          port: null,
          when: [],
          priority: 0,
          fallback: false,
          source: 'src/controllers/users.ts:5',
        },
      ],
    );
  });

  test.each([
    [['--method', 'post'], 'write'],
    [['--uri', '/me'], 'me'],
    [['--middleware', 'throttle'], 'show'],
  ])('%j', async (flags, action) => {
    expect(JSON.parse((await make().cli('route:list', '--json', ...flags)).stdout)).toMatchObject([
      { action: `UserController.${action}` },
    ]);
  });

  test("lann-route's reference table", async () => {
    const project = new Project({
      'src/middleware/a.ts': guards('api', 'test', 'td', 'query'),
    }).copy('test/conformance/fixture/controllers/annotation.ts', 'src/controllers/a.ts');
    const routes = JSON.parse((await project.cli('route:list', '--json')).stdout);
    expect(
      routes.map(({ methods, path, name, middleware }) => [
        methods.join(' '),
        path,
        name,
        middleware.join(', '),
      ]),
    ).toEqual([
      ['GET POST PUT DELETE', '/annotation/testA', 'testA', 'api'],
      ['GET', '/annotation/testB', null, 'api'],
      ['POST', '/annotation/testD', null, 'api, test, td'],
      ['GET POST PUT DELETE', '/annotation/testE', 'testE', 'api, query'],
      ['GET POST PUT DELETE', '/ttt/annotation/testC', null, 'api'],
      ['GET POST PUT DELETE', '/ttt/annotation/testC2', null, 'api'],
    ]);
  });
});

describe('route:match', () => {
  test('names the route, and why near ones do not answer', async () => {
    expect(await make().cli('route:match', 'get', '/users/7?x=1')).toMatchObject({
      status: 0,
      stdout: `GET /users/{id}  UserController.show
  params      id = "7"
  middleware  auth, throttle:5,60
  name        users.show
  source      src/controllers/users.ts:5

Routes that do not answer:
  GET {tenant}.example.com/users/{name}  UserController.tenant
    it needs the host {tenant}.example.com
`,
    });
  });

  test.each([
    [
      ['https://acme.example.com/users/7'],
      0,
      /UserController\.tenant\n.*name = "7", tenant = "acme".*UserController\.tenant comes first/s,
    ],
    [['GET', '/users/me'], 0, /only if +auth accepts the request/],
    [['POST', '/users/文章'], 0, /only if +the environment is local/],
    [
      ['DELETE', '/users/x'],
      1,
      /No route answers.*id is "x", which does not match \\d\+\n +it answers GET, not DELETE/s,
    ],
    [['GET', '/usres/7'], 1, /nearest path is \/users\/\{/],
    [['GET', '/users/7', '--json'], 0, /"params": \{\s+"id": "7"/],
  ])('%j', async (args, status, stdout) => {
    expect(await make().cli('route:match', ...args)).toMatchObject({
      status,
      stdout: expect.stringMatching(stdout),
    });
  });
});

test.each([
  [null, 'The options cannot be null.'],
  ['src', "The options cannot be 'src'."],
  [{ cwd: `${REPO}/examples/blog/none` }, 'does not exist'],
])('the library answers the options %j with a problem', async (options, message) => {
  expect(await docroute.generate(options)).toMatchObject({
    ok: false,
    problems: [{ code: 'usage', message: expect.stringContaining(message) }],
  });
});
