import { describe, expect, test } from 'vitest';
import { doc, docroute, guards, scanned } from './support/project.js';

/** A class with these tags, and one method for each list of tags after them. */
function controller(tags: string[], ...methods: string[][]) {
  return `import 'x';\n${doc(...tags)}export class A {\n${methods.map((lines, index) => `${doc(...lines)}m${index}(req, res) {}\n`).join('')}}`;
}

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

describe('a guard stays', () => {
  const get = '\n/** @get /x */\nx() {}';
  const config = {
    groups: { admin: { prefix: 'admin', middleware: 'auth' }, web: { prefix: 'web' } },
    middleware: { aliases: { slow: 'throttle:1', fast: 'throttle:9' } },
  };
  test.each([
    [
      'when another alias of its factory is removed',
      '/** @middleware slow, fast */\nexport class A {\n/** @get /x @withoutMiddleware fast */\nx() {} }',
      ['GET /x [slow]'],
    ],
    [
      'when an inner parent replaces an outer one',
      `/** @group(parent=admin) */\nabstract class B {}\n/** @group(parent=web) */\nexport class A extends B {${get} }`,
      ['GET /web/x [auth]'],
    ],
    [
      'on the subclass of a class that is one route',
      '/** @post /b middleware=auth */\nabstract class B { handle() {} }\n/** @post /a */\nexport class A extends B {}',
      ['POST /a [auth]'],
    ],
    [
      'under a parent in the same file',
      `/** @group /p middleware=auth */\nexport class P {}\n/** @group(parent=P) */\nexport class A {${get} }`,
      ['GET /p/x [auth]'],
    ],
  ])('%s', async (_case, source, lines) =>
    expect(await scanned(source, config)).toMatchObject({ problems: [], lines }),
  );

  test("on the other handlers, when the file's first one removes it", async () => {
    const source =
      '/** @withoutMiddleware auth */\n/** @get /a */\nexport function a() {}\n/** @get /b */\nexport function b() {}';
    expect((await scanned(source, {}, { 'route.ini': 'middleware=auth' })).lines).toEqual([
      'GET /a',
      'GET /b [auth]',
    ]);
  });

  test('with its data and environments, on an override with a route of its own', async () => {
    const source =
      'abstract class B {\n/** @get /b @middleware auth @meta(role=admin) @env local */\nx() {} }\n' +
      `export class A extends B {${get} }`;
    expect((await scanned(source)).routes).toMatchObject([
      { path: '/x', middleware: ['auth'], meta: { role: 'admin' }, env: ['local'] },
    ]);
  });

  test('a method of the controller that it was written on', async () => {
    const { project } = await scanned(
      `/** @group /p middleware=this.check */\nexport class P { check(a, b, c) {} }\n/** @group(parent=P) */\nexport class A { check(a, b, c) {}${get} }`,
    );
    await project.generate();
    expect(project.read('src/routes/app.ts')).toContain("get('/', p('check'), send(a('x')))");
  });

  test('or it is reported: a factory that is not called, and a custom tag on nothing', async () => {
    expect(
      (
        await scanned(
          'export const make = async () => (a, b, c) => {};\n/** @get /a middleware=make */\nexport function a() {}',
        )
      ).problems,
    ).toMatchObject([{ hint: 'Call it: make().' }]);
    expect(
      (
        await scanned(
          'export const role = (name: string) => make(name);\n/** @get /a middleware=role */\nexport function a() {}',
        )
      ).problems,
    ).toMatchObject([{ hint: 'Call it: role(…).' }]);
    const tags = [{ name: 'signedIn', apply: (draft) => draft.middleware.add('auth') }];
    expect((await scanned(`export class A {\n/** @signedIn */\n${get} }`, { tags })).codes).toEqual(
      ['unattached-tag'],
    );
  });
});

describe('resources', () => {
  const actions =
    'export class A { index() {} create() {} store() {} show() {} edit() {} update() {} destroy() {} }';
  test("Laravel's paths and names", async () => {
    expect((await scanned(`/** @resource('categories.blog-posts') */\n${actions}`)).lines).toEqual([
      'GET /categories/{category}/blog-posts categories.blog-posts.index',
      'POST /categories/{category}/blog-posts categories.blog-posts.store',
      'GET /categories/{category}/blog-posts/create categories.blog-posts.create',
      'GET /categories/{category}/blog-posts/{blog_post} categories.blog-posts.show',
      'PUT|PATCH /categories/{category}/blog-posts/{blog_post} categories.blog-posts.update',
      'DELETE /categories/{category}/blog-posts/{blog_post} categories.blog-posts.destroy',
      'GET /categories/{category}/blog-posts/{blog_post}/edit categories.blog-posts.edit',
    ]);
  });

  test.each([
    [
      '@resource(people, only={"index", "show"}, names={"index"="all"})',
      ['GET /people all', 'GET /people/{person} people.show'],
    ],
    [
      '@apiResource(admin/a.b, except=store, update, destroy, shallow=true)',
      ['GET /admin/a/{a}/b a.b.index', 'GET /admin/b/{b} b.show'],
    ],
    [
      "@resource(photos, only=show, names='pics', parameters={photos: id})",
      ['GET /photos/{id} pics.show'],
    ],
  ])('%s', async (tag, lines) =>
    expect(await scanned(`/** ${tag} */\n${actions}`)).toMatchObject({ problems: [], lines }),
  );
});

describe('order and conflicts', () => {
  test('priority, host, specificity, fallback', async () => {
    const paths = [
      '@fallback',
      '@get /a/*',
      '@get /a/{x}',
      '@get /a/{x:\\d+}',
      '@get /a/{x}.json',
      '@get /a/b',
      '@get /{y}/h domain=h.test',
      '@get /{z:z}/p priority=1',
    ];
    const { routes, problems } = await scanned(controller([], ...paths.map((tag) => [tag])));
    expect(problems).toEqual([]);
    expect(routes.map(({ action }) => action)).toEqual(
      [7, 6, 5, 4, 3, 2, 1, 0].map((index) => `A.m${index}`),
    );
  });

  test.each([
    ['@get /pets/:id', '@get /pets/:slug', 'duplicate-route'],
    ['@any /a', '@post /A/', 'duplicate-route'],
    ['@get /a', '@get /a @env local', 'duplicate-route'],
    ['@get /a name=x', '@get /b name=x', 'duplicate-name'],
    ['@get /{x} priority=1', '@get /a', 'unreachable-route'],
    ['@get /a/* priority=1', '@head /a/{x}/b', 'unreachable-route'],
    ['@get /a/{x:\\w+} priority=1', '@get /a/b', 'unreachable-route'],
    ['@get /a/*', '@fallback /a @method GET', 'unreachable-route'],
  ])('%s and %s in two files are a %s, with both places', async (first, second, code) => {
    const { problems } = await scanned(
      controller([], [first]),
      {},
      { 'src/controllers/b.ts': controller([], [second]) },
    );
    expect(problems).toMatchObject([
      {
        code,
        file: 'src/controllers/b.ts',
        line: 6,
        message: expect.stringContaining('src/controllers/a.ts:6:4'),
      },
    ]);
  });

  test.each([
    ['@get /a @env local @name(x)', '@get /a @env production @name(x)'],
    ['@get /a', '@head /a'],
    ['@get /a', '@get /a/{id?}'],
    ['@get /a', '@get /a @scheme https'],
    ['@get /{x:\\d+} priority=1', '@get /a'],
  ])('%s and %s can stand together', async (first, second) => {
    expect((await scanned(controller([], [first], [second]))).problems).toEqual([]);
  });

  test('routes of two environments clash once --env keeps both', async () => {
    expect(
      (await scanned(controller([], ['@get /a @env a'], ['@get /a @env b']), { env: 'a,b' })).codes,
    ).toEqual(['duplicate-route']);
  });

  test.each([
    [['@group(parent=A)'], {}, 'cycle'],
    [['@group(parent=Nobody)'], {}, 'unknown-parent'],
    [[], { groups: { a: { parent: 'b' }, b: { parent: 'a' } } }, 'cycle'],
    [[], { groups: { a: { folder: 'src/controlers' } } }, 'config'],
    [['@middleware a'], { middleware: { groups: { a: ['b'], b: ['a'] } } }, 'cycle'],
    [['@middleware(auth, only=[m1])'], {}, 'unknown-handler'],
    [['@middleware this.gone'], {}, 'unknown-middleware'],
    [['@whereNumber id'], {}, 'warning:unknown-parameter'],
    [['@resource(a, only=list)'], {}, 'invalid-tag'],
    [['@file(../x)'], {}, 'invalid-file'],
    [['@file(index)'], {}, 'invalid-file'],
  ])('%j with %j is %s', async (tags, config, code) => {
    expect([...new Set((await scanned(controller(tags, ['@get']), config)).codes)]).toEqual([code]);
  });
});

describe('finding middleware', () => {
  const importsOf = async (source: string, config = {}, files = {}) => {
    const { project } = await scanned(source, {}, files);
    await project.generate(config);
    return project.read('src/routes/app.ts');
  };
  const guarded = (name: string) =>
    `/** @get /a @middleware ${name} */\nexport function a(req, res) {}\n`;

  test.each([
    [guarded('auth') + guards('auth'), {}, {}, "{ a, auth } from '../controllers/a.js'"],
    [
      `${guarded('auth')}/** @post /auth */\nexport function auth(req, res) {}`,
      {},
      {},
      "auth } from '../middleware/all.js'",
    ],
    [
      guarded('rate-limit'),
      {},
      { 'src/middlewares/rate-limit.ts': 'export default () => {};' },
      "import rateLimit from '../middlewares/rate-limit.js'",
    ],
    [
      guarded('auth'),
      {},
      { 'src/middleware/index.ts': "export * from './all.js';" },
      "{ auth } from '../middleware/all.js'",
    ],
    [guarded('jwt'), {}, { 'src/middleware.ts': guards('jwt') }, "{ jwt } from '../middleware.js'"],
    [
      guarded('jwt'),
      { middleware: { paths: 'lib' } },
      { 'lib/x.ts': guards('jwt') },
      "{ jwt } from '../../lib/x.js'",
    ],
    [
      `import { jwt } from '../security.js';\n${guarded('jwt')}`,
      {},
      { 'src/security.ts': guards('jwt') },
      "{ jwt } from '../security.js'",
    ],
    [
      guarded('auth'),
      { middleware: { aliases: { auth: './src/security.ts#jwt' } } },
      { 'src/security.ts': guards('jwt') },
      "get('/', jwt, a)",
    ],
    [
      guarded('json'),
      { middleware: { aliases: { json: "express#json({limit: '1kb'})" } } },
      {},
      "get('/', json({ limit: '1kb' }), a)",
    ],
    [
      guarded('Guards.admin'),
      {},
      { 'src/middleware/g.ts': 'export const Guards = { admin() {} };' },
      "guards('admin')",
    ],
  ])('%j %j', async (source, config, files, expected) =>
    expect(await importsOf(source, config, files)).toContain(expected),
  );

  test("a controller's export cannot shadow the guard of its folder", async () => {
    const text = await importsOf(
      `${guards('auth')}/** @get /a */\nexport function a(req, res) {}`,
      {},
      { 'route.ini': 'middleware=auth' },
    );
    expect(text).toContain("{ auth } from '../middleware/all.js'");
  });

  test.each([
    [{}, { 'src/middleware/b.ts': guards('auth') }, 'ambiguous-name'],
    [{ middleware: { aliases: { auth: './gone.ts#auth' } } }, {}, 'unknown-middleware'],
    [{ middleware: { aliases: { auth: 'not-installed#default' } } }, {}, 'unknown-middleware'],
  ])('%j %j is %s', async (config, files, code) =>
    expect((await scanned(guarded('auth'), config, files)).codes).toEqual([code]),
  );
});

describe('parameters that cannot be bound', () => {
  test.each([
    ['@get /{id}', 'id, other', /"other"/],
    ['@get /{id}', 'idd: number', /"id"/],
    ['@post /', 'body', /@fromBody/],
    ['@get /{id}', 'id, { a }', /destructured/],
    ['@get /{id}', 'id: Date', /Date/],
    ['@get / @fromQuery(pgae)', 'page = 1', /"page"/],
    ['@get /{id} @model(id)', 'id', /@bind/],
    ['@get /{id}, /all', 'id: number', /optional/],
    ['@get / @transform(auth)', 'req, res', /answers for itself/],
    ['@get / @validate(body=Gone)', 'req, res', /Gone/],
  ])('%s with (%s)', async (tags, parameters, text) => {
    const { problems } = await scanned(`/** ${tags} */\nexport function a(${parameters}) {}`);
    expect(problems[0].severity).toBe('error');
    expect(problems.map(({ message, hint }) => `${message} ${hint}`).join()).toMatch(text);
  });

  test.each([
    [
      "/** @typedef {'a'|'b'} K */\n\n/** @get /{k} @param {K} k */\nexport function a(k) {}",
      "[fromRoute('k', oneOf('a', 'b'))]",
    ],
    [
      "const K = ['a', 'b'] as const;\n/** @get /{k} */\nexport function a(k: (typeof K)[number]) {}",
      "[fromRoute('k', oneOf('a', 'b'))]",
    ],
    [
      '/** @get /{request}/{id} */\nexport function a(request: string, _id: number) {}',
      "[fromRoute('request'), fromRoute('id', asNumber)]",
    ],
    [
      '/** @bind id */\nexport function find(id) {}\n/** @get /{id} @model(id) */\nexport function a() {}',
      'bound(a, [idModel])',
    ],
    [
      'abstract class B {\n/** @get / @fromQuery(q) */\nx(q) {} }\nexport class A extends B { x() {} }',
      "send(a('x'))",
    ],
  ])('but %j can', async (source, expected) => {
    const { project } = await scanned(source);
    await project.generate();
    expect(project.read('src/routes/app.ts')).toContain(expected);
  });

  test('JSDoc types and enums convert too', async () => {
    const source = `enum Kind { A = 'a', B = 'b' }\n${doc('@get /{id}', '@fromQuery tags, kind', '@param {number} id', '@param {string[]} [tags]')}export function a(id, tags, kind: Kind) {}`;
    const { project } = await scanned(source);
    await project.generate();
    expect(project.read('src/routes/app.ts')).toContain(
      "[fromRoute('id', asNumber), optional(fromQuery('tags', listOf(asString))), fromQuery('kind', oneOf('a', 'b'))]",
    );
  });
});

describe('custom tags', () => {
  const tag = (members: object) =>
    Object.assign(
      new (class extends docroute.Tag {
        name = 'x';
        apply() {}
      })(),
      members,
    );

  test('make routes and groups, take keys, and replace built-ins', async () => {
    const tags = [
      tag({
        name: 'webhook',
        aliases: ['hook'],
        params: ['secretName'],
        apply(draft, args) {
          const route = draft.addRoute();
          route.methods.replace('post');
          route.paths.add(`/hooks/${args.values[0]}`);
          route.name = args.string('secretName');
        },
      }),
      tag({
        name: 'locales',
        apply: (draft, args) =>
          args.values.forEach((locale) => draft.addGroup().prefix.add(locale)),
      }),
      tag({ name: 'env', apply: (draft) => draft.middleware.add('audit') }),
    ];
    const source = controller(['@locales en fr'], ['@hook(git, SECRETNAME=s)', '@env local']);
    expect(await scanned(source, { tags })).toMatchObject({
      problems: [],
      lines: ['POST /en/hooks/git [audit] s', 'POST /fr/hooks/git [audit] s'],
    });
    expect(
      (await scanned(source, { tags: new docroute.TagRegistry().register(...tags) })).lines,
    ).toHaveLength(2);
  });

  test.each([
    [
      {
        apply: () => {
          throw new Error('boom');
        },
      },
      /@x failed: boom/,
    ],
    [{ apply: async () => {} }, /async/],
    [{ apply: (draft) => draft.report('No.', { hint: 'Yes.' }) }, /^No\.$/],
    [{ apply: (draft) => draft.meta.set('when', new Date()) }, /JSON/],
    [{ apply: (draft) => (draft.middleware = []) }, /failed/],
    [{ apply: (draft) => (draft.middlewares = ['auth']) }, /middlewares/],
    [{ apply: (draft) => draft.env.values.push('local') }, /failed/],
    [{ scope: 'class' }, /no effect on a handler/],
    [{ params: [] }, /no key "a"/],
  ])('a failing tag is an error where it is used: %#', async (members, message) => {
    const { problems } = await scanned(controller([], ['@get', '@x(a=1)']), {
      tags: [tag(members)],
    });
    expect(problems).toMatchObject([
      { severity: 'error', line: 7, column: 4, message: expect.stringMatching(message) },
    ]);
  });
});
