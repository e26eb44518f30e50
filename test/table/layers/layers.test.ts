import { describe, expect, test } from 'vitest';
import { guards, scanned } from '../../support/project.js';
import { controller } from '../../support/controller.js';

describe('layers', () => {
  const ini = {
    'src/route.ini': 'prefix=api\nmiddleware=auth\nmethod=GET,POST\nenv=local\nfile=api',
  };
  test.each([
    [['@prefix(test)'], ['@uri a'], 'GET|POST /test/a [auth]'],
    [['@prefix{test}'], ['@uri a'], 'GET|POST /api/test/a [auth]'],
    [['@prefix[api]'], ['@uri a'], 'GET|POST /a [auth]'],
    [['@group{prefix=test, middleware=audit}'], ['@get a'], 'GET /api/test/a [auth audit]'],
    [[], ['@get a', '@prefix(x)'], 'GET /x/api/a [auth]'],
    [[], ['@get a', '@prefix{x}'], 'GET /api/x/a [auth]'],
    [[], ['@get(a, no_prefix=true)'], 'GET /a [auth]'],
    [['@method{PUT}'], ['@uri a', '@method[get]'], 'POST|PUT /api/a [auth]'],
    [['@any'], ['@uri a', '@method[OPTIONS, PATCH, PUT]'], 'GET|POST|DELETE /api/a [auth]'],
    [['@post(prefix=v, middleware=audit)'], ['@uri a'], 'POST /v/a [auth audit]'],
    [['@route(/v, name=v)'], ['@get(a, name=a)'], 'GET /v/a [auth] v.a'],
    [['@path /v'], ['@get a'], 'GET /v/a [auth]'],
    [['@middleware(audit)'], ['@get a'], 'GET /api/a [auth audit]'],
    [['@middleware[auth]'], ['@get a'], 'GET /api/a'],
    [
      ['@middleware throttle:9'],
      ['@get a', '@withoutMiddleware throttle', '@middleware throttle:1'],
      'GET /api/a [auth throttle:1]',
    ],
    [['@withoutMiddleware(auth, only=m0)'], ['@get a'], 'GET /api/a'],
  ])('class %j, handler %j', async (tags, lines, expected) => {
    expect(await scanned(controller(tags, lines), {}, ini)).toMatchObject({
      problems: [],
      lines: [expected],
    });
  });

  test.each([
    [['@env{develop}', '@file{admin}'], ['local', 'develop'], 'api/admin'],
    [['@env(Develop)', '@file(admin.php)'], ['develop'], 'admin'],
    [['@env(all)', '@file[api]'], [], 'app'],
  ])('%j', async (tags, env, file) => {
    expect((await scanned(controller(tags, ['@get']), {}, ini)).routes).toMatchObject([
      { env, file },
    ]);
  });

  test('every layer adds its middleware, outer first', async () => {
    const source = `/** @middleware header */\n${controller(['@middleware onClass'], ['@get /a', '@middleware b, c', '@middleware d'])}`;
    const config = {
      prefix: 'root',
      middleware: { global: 'g' },
      versions: { v1: { middleware: 'version' } },
      groups: {
        top: { prefix: 'top', middleware: 'top' },
        inner: { parent: 'top', folder: 'src/controllers', prefix: 'in', middleware: 'group' },
      },
    };
    const files = {
      'src/middleware/more.ts': guards(
        'g',
        'version',
        'top',
        'group',
        'outer',
        'again',
        'inner',
        'header',
        'onClass',
        'b',
        'c',
        'd',
      ),
      'route.ini': '; guards\n[route]\nMiddleware = "outer" ; first\nmiddleware=again\nprefix=x',
      'src/controllers/ROUTE.INI': 'middleware[] = inner\nprefix += y',
    };
    expect((await scanned(source, config, files)).lines).toEqual([
      'GET /root/v1/top/in/x/y/a [g version top group outer again inner header onClass b c d]',
    ]);
  });

  test('a route.ini above --path still guards', async () => {
    const { lines } = await scanned(
      controller([], ['@get']),
      { path: 'src/controllers/a.ts' },
      { 'src/route.ini': 'middleware=auth' },
    );
    expect(lines).toEqual(['GET / [auth]']);
  });

  test('a route.ini can give routes to a file with no tags', async () => {
    const { lines } = await scanned(
      'export class UserController { getIndex() {} }',
      {},
      { 'src/route.ini': 'conventions\nprefix=api' },
    );
    expect(lines).toEqual(['GET /api/user user.getIndex']);
  });

  test.each([
    ['route.ini', 'midleware=auth', 'unknown-tag'],
    ['route.ini', '[local]', 'ini-syntax'],
    ['route.ini', 'middleware=auth ; audit', 'lost-guard'],
    ['route.ini', 'middleware=auth;audit', 'unknown-middleware'],
    ['routes.ini', 'middleware=auth', 'misnamed-file'],
  ])('%s with %j is %s', async (name, text, code) => {
    expect(
      (await scanned(controller([], ['@get']), {}, { [`src/${name}`]: text })).problems,
    ).toMatchObject([{ code, file: `src/${name}` }]);
  });

  test('defaultMethods, anyMethods and defaultFile', async () => {
    const { routes } = await scanned(controller([], ['@uri a'], ['@any b']), {
      defaultMethods: 'get, post',
      anyMethods: ['PUT'],
      defaultFile: 'web',
    });
    expect(routes).toMatchObject([{ methods: ['GET', 'POST'], file: 'web' }, { methods: ['PUT'] }]);
  });

  test('--env keeps the routes of those environments', async () => {
    const source = controller(
      [],
      ['@get a'],
      ['@get b @env local'],
      ['@get c @env develop'],
      ['@get d @env production'],
    );
    expect((await scanned(source, { env: 'local,develop' })).lines).toEqual([
      'GET /a',
      'GET /b',
      'GET /c',
    ]);
  });
});
