import { describe, expect, test } from 'vitest';
import { BIN, finished, guards, Project } from '../support/project.js';
import { make } from './users-project.js';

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
