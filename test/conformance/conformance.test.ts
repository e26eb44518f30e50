import { EventEmitter } from 'node:events';
import { beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { docroute, load, TARGETS, type Project } from '../support/project.js';
import { projectWithKit, serve, type Client } from '../support/serve.js';

class Role extends docroute.Tag {
  name = 'role';
  apply(draft, args) {
    draft.meta.add('roles', ...args.values);
  }
}

const CONFIG = {
  tags: [Role],
  middleware: {
    aliases: { signedIn: './src/middleware/index.ts#auth' },
    groups: { web: ['c', 'd'] },
  },
  groups: { admin: { prefix: 'admin', middleware: 'a', name: 'admin' } },
  versions: { v1: { default: false, middleware: 'a' }, v2: { default: false } },
};
const SIGNED_IN = { authorization: 'yes' };
const OPTIONS = { env: 'local', services: (token: string) => ({ name: token }) };

describe.each(TARGETS)('%s', (target) => {
  let project: Project;
  let compiled: Awaited<ReturnType<Project['tsc']>>;
  let send: Client;
  let log: string[];
  const actionOf = async (line: string, headers = {}, client = send) => {
    const { status, headers: answer } = await client(line, headers);
    return answer['x-action'] ?? status;
  };

  beforeAll(async () => {
    project = projectWithKit(target)
      .install('zod', 'valibot')
      .copy('test/conformance/fixture', 'src')
      .copy(`test/conformance/typed/${target.replace(/\d/, '')}.ts`, 'src/controllers/typed.ts');
    await project.generate(CONFIG);
    compiled = await project.tsc();
    log = load(project.path('build/shared.js')).log;
    send = await serve(project, OPTIONS);
  });
  beforeEach(() => void log.splice(0));

  test('the output passes tsc under the strictest flags', () => {
    expect(compiled).toEqual({ status: 0, stdout: '', stderr: '' });
  });

  test('the fixture uses every built-in tag', () => {
    const sources = Object.values(project.tree('src/controllers')).join('');
    const unused = [...new docroute.TagRegistry()].filter(
      ({ name }) => !new RegExp(`@${name}\\b`).test(sources),
    );
    expect(unused.map(({ name }) => name)).toEqual([]);
  });

  test("handlers with the framework's own types", async () => {
    expect((await send('GET /typed/user')).json).toEqual({ user: 'ann' });
    expect((await send('GET /typed/params/7')).json).toEqual({ id: '7' });
    expect((await send('GET /typed/function/7')).json).toEqual({ id: '7' });
    expect(await send('GET /typed/bound/7')).toMatchObject({
      status: 202,
      json: { id: 7, method: 'GET' },
    });
  });

  test.each([
    ['GET POST PUT DELETE', '/annotation/testA', 'testA', ['api']],
    ['GET', '/annotation/testB', 'testB', ['api']],
    ['GET POST PUT DELETE', '/ttt/annotation/testC', 'testC', ['api']],
    ['GET POST PUT DELETE', '/ttt/annotation/testC2', 'testC', ['api']],
    ['POST', '/annotation/testD', 'testD', ['api', 'test', 'td']],
    ['GET POST PUT DELETE', '/annotation/testE', 'testE', ['api', 'query']],
  ])("lann-route's table: %s %s", async (methods, path, name, trace) => {
    for (const method of ['GET', 'POST', 'PUT', 'PATCH', 'DELETE']) {
      const expected = methods.includes(method)
        ? { json: { action: `Annotation.${name}`, trace } }
        : { status: 404 };
      expect(await send(`${method} ${path}`)).toMatchObject(expected);
    }
  });

  test.each([
    ['', 'root', {}],
    ['/colon/a%20b%2Fc+%25', 'colon', { id: 'a b/c+%' }],
    ['/optional', 'optional', {}],
    ['/optional/7', 'optional', { id: '7' }],
    ['/colon-optional/1', 'colonOptional', { a: '1' }],
    ['/colon-optional/1/2', 'colonOptional', { a: '1', b: '2' }],
    ['/inline/12', 'inline', { id: '12' }],
    ['/inline/%31', 'inline', { id: '1' }],
    ['/angle/12', 'angle', { id: '12' }],
    ['/paren/123', 'paren', { id: '123' }],
    ['/slug/a-b-c/top', 'slug', { slug: 'a-b-c', tab: 'top' }],
    ['/nested', 'nested', {}],
    ['/nested/1', 'nested', { id: '1' }],
    ['/nested/1/page/2', 'nested', { id: '1', page: '2' }],
    ['/middle/about', 'middle', {}],
    ['/middle/fr/about', 'middle', { lang: 'fr' }],
    ['/all', 'catchAll', { rest: '' }],
    ['/all/', 'catchAll', { rest: '' }],
    ['/all/a/b%20c/%2525/', 'catchAll', { rest: 'a/b c/%25/' }],
    ['/named/a/b', 'named', { path: 'a/b' }],
    ['/star/a/b', 'star', { rest: 'a/b' }],
    ['/plus/a/b', 'plus', { rest: 'a/b' }],
    ['/odd/a/b', 'oddRest', { 'the-rest': 'a/b' }],
    ['/file/a.tar.gz', 'file', { name: 'a.tar', ext: 'gz' }],
    ['/file/a.b.json', 'json', { name: 'a.b' }],
    ['/range/2024-01-later', 'range', { from: '2024-01', to: 'later' }],
    ['/books/b-1/v2', 'hyphen', { 'book-id': 'b-1', n: '2' }],
    [encodeURI('/文章/café/字'), 'script', { 名: '字' }],
    ['/jobs/7:cancel', 'escaped', { id: '7' }],
    ['/c++/a*b/(x)!', 'symbols', {}],
    ['/u/@me', 'at', {}],
    ['/two%20words', 'space', {}],
  ])('path %s', async (path, action, params) => {
    expect((await send(`GET /paths${path}`)).json).toEqual({ action, params, trace: [] });
  });

  test.each([
    '/colon/',
    '/inline/1x',
    '/angle/x',
    '/paren/1234',
    '/slug/A/top',
    '/nested/1/page',
    '/plus',
    '/plus/',
    '/file/plain',
    '/file/.gz',
    '/jobs/7',
    '/cxx/a*b/(x)!',
    '/allx',
  ])('no route has %s', async (path) => expect(await actionOf(`GET /paths${path}`)).toBe(404));

  test.each([
    ['GET /order/x/new', 'xNew'],
    ['GET /order/x/1', 'xById'],
    ['GET /order/y/new', 'yNew'],
    ['GET /order/y/1', 'yById'],
    ['GET /order/cart/total', 'total'],
    ['GET /order/x/1/more', 'anything'],
    ['GET /order/x/', 'anything'],
    ['GET /order/report', 'report'],
    ['HEAD /order/report', 'reportHead'],
    ['HEAD /order/x/new', 'xNew'],
    ['HEAD /order/ping', 'headOnly'],
    ['GET /order/ping', 'anything'],
    ['GET /order/p/calm', 'urgent'],
    ['POST /order/p/calm', 'calmPost'],
    ['GET /order/p/zen', 'calm'],
    ['OPTIONS /order/cors', 'preflight'],
    ['GET /hand/before', 'before'],
    ['GET /hand/word', 'after'],
    ['GET /c/w/12', 'number'],
    ['GET /c/w/123e4567-e89b-12d3-a456-426614174000', 'uuid'],
    ['GET /c/w/01ARZ3NDEKTSV4RRFFQ69G5FAV', 'ulid'],
    ['GET /c/w/a.b', 'choice'],
    ['GET /c/w/aXb', 'alnum'],
    ['GET /c/w/%CE%B1', 'letters'],
    ['PATCH /c/any', 'anyMethod'],
    ['OPTIONS /c/any', 'anyMethod'],
    ['DELETE /c/verbs', 'several'],
    ['PUT /c/by-method', 'byMethod'],
    ['GET /c/inner/present', 'present'],
    ['GET /c/inner/a/b', 'missing'],
    ['POST /c/inner', 'missing'],
    ['GET /categories/1/photos', 'Photos.index'],
    ['GET /categories/1/photos/create', 'Photos.create'],
    ['POST /categories/1/photos', 'Photos.store'],
    ['GET /photos/2', 'Photos.show'],
    ['PATCH /photos/2', 'Photos.update'],
    ['DELETE /photos/2', 'Photos.destroy'],
    ['GET /notes/create', 'Notes.show'],
    ['GET /unversioned', 'Versioned.plain'],
    ['GET /v2/versioned', 'Versioned.both'],
    ['GET /blog-post/recent-items', 'BlogPostController.getRecentItems'],
    ['POST /blog-post/comment', 'BlogPostController.postComment'],
    ['GET /blog-post/about', 'BlogPostController.executeAbout'],
    ['GET /vault/open/door', 'Lobby.open'],
  ])('%s runs %s and nothing else', async (line, action) => {
    expect(await actionOf(line)).toBe(action);
    expect(log).toEqual([action]);
  });

  test.each([
    'GET /photos/2/edit',
    'GET /blog-post/helper',
    'GET /versioned',
    'GET /c/by-method',
    'GET /c/w/a_b',
  ])('%s has no route', async (line) => expect(await actionOf(line)).toBe(404));

  test.each([
    ['/order/n/12', ['a', 'byNumber']],
    ['/order/n/ABC', ['c', 'byCode']],
    ['/order/n/abc', ['b', 'byName']],
    ['/hand/12', ['a', 'handNumber']],
    ['/layers/ordered', ['a', 'b', 'c', 'd', 'Layers.ordered']],
    ['/layers/few', ['a', 'd', 'Layers.few']],
    ['/layers/bare', ['Layers.bare']],
    ['/layers/grouped', ['a', 'b', 'd', 'Layers.grouped']],
    ['/layers/listed', ['a', 'b', 'c', 'd', 'Layers.listed']],
    ['/layers/made', ['a', 'b', 'x', 'y', 'Layers.made']],
    ['/layers/made/1', ['a', 'b', 'x', 'y', 'Layers.made']],
    ['/layers/aliased', ['a', 'b', 'auth', 'Layers.aliased']],
    ['/layers/colon', ['a', 'b', '["5","60"]', 'Layers.colon']],
    ['/layers/literal', ['a', 'b', '[5,"x y",true]', 'Layers.literal']],
    ['/layers/own', ['a', 'b', 'own', 'Layers.own']],
    ['/cats', ['auth', 'Crud.list']],
    ['/cats/1', ['auth', 'a', 'Crud.show']],
    ['/dogs/1', ['auth', 'a', 'Dogs.show']],
    ['/one/x', ['a', 'Twice.show']],
    ['/two/x', ['b', 'Twice.show']],
    ['/admin/shops/1/orders/2', ['a', 'b', 'Orders.show']],
    ['/v1/versioned', ['a', 'Versioned.both']],
    ['/ping', ['a', 'Ping.handle']],
  ])('GET %s runs %j', async (path, expected) => {
    await send(`GET ${path}`, SIGNED_IN);
    expect(log).toEqual(expected);
  });

  test('a skipped route leaves no parameters behind', async () => {
    expect((await send('GET /order/n/abc')).json.params).toEqual({ name: 'abc' });
  });

  test("an override with its own route keeps its parent's middleware", async () => {
    expect((await send('POST /dogs/1/remove', SIGNED_IN)).json.trace).toEqual(['auth', 'b']);
    expect(await actionOf('DELETE /dogs/1', SIGNED_IN)).toBe(404);
  });

  test('no spelling of a path gets past its guard', async () => {
    for (const path of [
      '/vault',
      '/vault/',
      '/VAULT/k',
      '/vault//k',
      '/vault/k/',
      '/%76ault/k',
      '/vault/k?x=/open/door',
      '/cats',
      '/dogs/1',
    ]) {
      for (const method of ['GET', 'HEAD'])
        expect([401, 404]).toContain(await actionOf(`${method} ${path}`));
    }
    expect(log).toEqual([]);
    expect(await actionOf('GET /vault', SIGNED_IN)).toBe('Vault.index');
  });

  test('a factory on a class is called once for all its routes', async () => {
    const client = await serve(project, OPTIONS);
    for (const line of [
      'GET /limited/one',
      'PUT /limited/one',
      'GET /limited/two',
      'GET /limited/two/x',
    ])
      await client(line);
    expect(log.filter((entry) => entry.startsWith('count'))).toEqual([
      'count 1',
      'count 2',
      'count 3',
      'count 4',
    ]);
  });

  test('terminate runs after the handler', async () => {
    await send('GET /layers/timed');
    await vi.waitFor(() => expect(log).toEqual(['a', 'b', 'timer', 'Layers.timed', 'terminated']));
  });

  test.each([
    '/fail/reject',
    '/fail/empty',
    '/fail/throw',
    '/layers/rejecting',
    '/layers/silent',
    '/c/broken',
  ])('%s reaches the error handler once', async (path) => {
    expect(await actionOf(`GET ${path}`)).toBe(500);
    expect(log.filter((entry) => entry.length > 1)).toEqual(['error handler']);
  });

  test('hosts, ports and predicates choose among routes', async () => {
    expect((await send('GET /c/home', { host: 'Acme.Example.com:8080' })).json).toEqual({
      action: 'tenant',
      params: { tenant: 'acme' },
      trace: ['a'],
    });
    log.splice(0);
    for (const host of [
      'www.example.com',
      'api.test',
      'a1.example.com',
      'a.b.example.com',
      'acme.example.com.other.test',
    ])
      await send('GET /c/home', { host });
    await send('GET /c/door', { host: 'any.test:8443' });
    await send('GET /c/feed');
    await send('GET /c/feed', { 'x-requested-with': 'fetch' });
    expect(log).toEqual(['www', 'api', 'home', 'home', 'home', 'onPort', 'feed', 'a', 'ajax']);
  });

  test('forwarded headers count only behind a trusted proxy', async () => {
    const headers = { 'x-forwarded-host': 'www.example.com', 'x-forwarded-proto': 'https' };
    expect([
      await actionOf('GET /c/home', headers),
      await actionOf('GET /c/door', headers),
    ]).toEqual(['home', 'door']);
    // Hono has no proxy setting: it goes by the request's URL, which the runtime makes.
    if (target === 'hono') {
      const app = new (load(project.path('node_modules/hono/dist/index.js')).Hono)();
      load(project.path('build/routes/index.js')).registerRoutes(app, OPTIONS);
      expect((await app.request('https://any.test/c/door')).headers.get('x-action')).toBe('secure');
      return;
    }
    const proxied = await serve(project, OPTIONS, { trustProxy: true });
    expect([
      await actionOf('GET /c/home', headers, proxied),
      await actionOf('GET /c/door', headers, proxied),
    ]).toEqual(['www', 'secure']);
  });

  test('the environment is read when the routes are registered', async () => {
    const answerIn = async (env?: string) =>
      actionOf('GET /c/env', {}, await serve(project, { ...OPTIONS, env }));
    vi.stubEnv('NODE_ENV', undefined).stubEnv('APP_ENV', undefined);
    expect([await answerIn('local'), await answerIn('staging'), await answerIn()]).toEqual([
      'local',
      'production',
      404,
    ]);
    vi.stubEnv('NODE_ENV', 'production');
    expect(await answerIn()).toBe('production');
    vi.stubEnv('APP_ENV', 'local').stubEnv('API_HOST', 'set.test');
    expect(await answerIn()).toBe('local');
    expect(await actionOf('GET /c/home', { host: 'set.test' }, await serve(project, OPTIONS))).toBe(
      'api',
    );
    vi.unstubAllEnvs();
  });

  test('defaults fill in parameters', async () => {
    expect((await send('GET /c/page')).json.params).toEqual({ n: '1', sort: 'new' });
    expect((await send('GET /c/page/3')).json.params).toEqual({ n: '3', sort: 'new' });
  });

  test('middleware sees the current route', async () => {
    expect(JSON.parse((await send('GET /described/1')).json.trace[0])).toEqual({
      name: 'described',
      methods: ['GET'],
      path: '/described/{id}',
      action: 'Described.show',
      meta: { area: 'shop', roles: ['user', 'admin', 'owner'], beta: true, tags: ['docs'] },
    });
  });

  test('a wrong method gets 405 only when asked for', async () => {
    expect(await actionOf('POST /paths/colon/1')).toBe(404);
    for (const mounted of [false, true]) {
      const client = await serve(project, { ...OPTIONS, methodNotAllowed: true }, { mounted });
      const allowOf = async (line: string) => {
        const { status, headers } = await client(mounted ? line.replace(' ', ' /mounted') : line);
        return `${status} ${headers.allow}`;
      };
      expect(await allowOf('POST /paths/colon/1')).toBe('405 GET, HEAD');
      expect(await allowOf('GET /c/verbs')).toBe('405 POST, PUT, PATCH, DELETE');
      expect(await allowOf('PUT /cats/1')).toBe('405 GET, HEAD, DELETE');
      expect(await allowOf('POST /paths/file/a.b')).toBe('405 GET, HEAD');
      expect(await allowOf('OPTIONS /paths/inline/1')).toBe('204 GET, HEAD');
      expect(await allowOf('POST /paths/inline/x')).toBe('404 undefined');
      expect(await allowOf('GET /nowhere')).toBe('404 undefined');
      expect(log).toEqual([]);
    }
  });

  test('the routes can be mounted under a prefix', async () => {
    const client = await serve(project, OPTIONS, { mounted: true });
    expect((await client('GET /mounted/paths/all/a/b')).json.params).toEqual({ rest: 'a/b' });
    expect((await client('GET /mounted/order/n/abc')).json).toEqual({
      action: 'byName',
      params: { name: 'abc' },
      trace: ['b'],
    });
    expect(await actionOf('GET /mounted/vault', {}, client)).toBe(401);
    expect(await actionOf('GET /paths', {}, client)).toBe(404);
  });

  test("case and trailing slashes follow the app's settings", async () => {
    const paths = [
      '/paths/',
      '/paths/inline/1/',
      '/PATHS/inline/1',
      '/paths/file/a.JSON',
      '/paths',
    ];
    const answers = async (exact: boolean) => {
      const client = await serve(project, OPTIONS, { exact });
      return Promise.all(paths.map((path) => actionOf(`GET ${path}`, {}, client)));
    };
    expect(await answers(true)).toEqual([404, 404, 404, 'file', 'root']);
    // Hono has no setting for case.
    expect(await answers(false)).toEqual(
      target === 'hono'
        ? ['root', 'inline', 404, 'file', 'root']
        : ['root', 'inline', 'inline', 'json', 'root'],
    );
  });

  test('controllers are built once, or for each request', async () => {
    const counts = async (client: Client) => [
      (await client('GET /state')).json.count,
      (await client('GET /state')).json.count,
    ];
    expect(await counts(await serve(project, OPTIONS))).toEqual([1, 2]);
    const resolve = async (Class, request) =>
      Object.assign(new Class(), { count: request ? 10 : 20 });
    expect(await counts(await serve(project, { ...OPTIONS, resolve }))).toEqual([21, 22]);

    const scoped = await serve(project, { ...OPTIONS, resolve, scope: 'request' });
    expect(await counts(scoped)).toEqual([11, 11]);
    expect((await scoped('GET /layers/own')).json.trace).toEqual(['a', 'b', 'own']);
    expect((await scoped('GET /typed/user')).json).toEqual({ user: 'ann' });
    expect((await scoped('GET /bound/number/3')).json).toEqual({ id: 3 });
    const failing = await serve(project, {
      ...OPTIONS,
      resolve: () => Promise.reject(new Error('no container')),
      scope: 'request',
    });
    expect((await failing('GET /layers/own')).json).toEqual({ error: 'no container' });
  });

  test.each([
    ['GET /json', 200, 'application/json', '[{"ok":true}]'],
    ['GET /text', 200, 'text/plain', '<b>text</b>'],
    ['GET /zero', 200, 'application/json', '0'],
    ['GET /bytes', 200, 'application/octet-stream', 'hi'],
    ['GET /response', 202, 'text/plain', 'made'],
    ['GET /stream/node', 200, 'application/octet-stream', 'ab'],
    ['GET /stream/web', 201, 'application/octet-stream', 'ab'],
    ['POST /nothing', 204, undefined, ''],
    ['POST /accepted', 202, undefined, ''],
    ['GET /teapot', 418, 'application/json', '{"error":"short and stout"}'],
    ['GET /number/-1.5', 200, 'application/json', '{"id":-1.5}'],
    ['GET /sorted?sort=refused&other=1', 200, 'application/json', '{"other":1}'],
    ['GET /service', 200, 'application/json', '{"name":"db"}'],
  ])('the result of %s is sent', async (line, status, type, text) => {
    const answer = await send(line.replace(' ', ' /bound'));
    expect(answer).toMatchObject({ status, text });
    if (text) expect(answer.headers['content-type'].split(';')[0]).toBe(type);
  });

  test("a Response's cookies stay apart", async () => {
    expect((await send('GET /bound/response')).headers['set-cookie']).toEqual(['a=1', 'b=2']);
  });

  test('a Response streams until the client leaves', async () => {
    const reader = (await fetch(`${send.origin}/bound/endless`)).body!.getReader();
    expect(Buffer.from((await reader.read()).value).toString()).toBe('first');
    await reader.cancel();
    await vi.waitFor(() => expect(log).toContain('cancelled'), 10_000);
  });

  test.each(['missing', 'objects', 'cut'])(
    'the failing stream "%s" ends its own request only',
    async (name) => {
      const outcome = await send(`GET /bound/stream/${name}`, { connection: 'close' }).then(
        ({ status }) => status,
        ({ code }) => code,
      );
      expect([500, 'ECONNRESET']).toContain(outcome);
      expect((await send('GET /bound/text')).status).toBe(200);
    },
  );

  test('HEAD answers for a stream or a Response, and closes it', async () => {
    expect((await send('HEAD /bound/response')).status).toBe(202);
    expect((await send('HEAD /bound/stream/missing')).status).toBe(200);
    expect((await send('HEAD /bound/stream/open')).status).toBe(200);
    await vi.waitFor(() => expect(log).toContain('closed'), 10_000);
  });

  test('arguments are converted by their declared types', async () => {
    const token = { 'x-token': 't' };
    expect((await send('GET /bound/types/b/9007199254740993?draft=false', token)).json).toEqual({
      id: 'b',
      big: '9007199254740994',
      page: 1,
      token: 't',
      draft: false,
      size: 20,
    });
    expect(
      (await send('GET /bound/types/b/1/2?draft=1&order=asc&ids=1&ids=2&size=5', token)).json,
    ).toMatchObject({ page: 2, draft: true, order: 'asc', ids: [1, 2], size: 5 });
    expect((await send('GET /bound/types/b/1?draft=1&ids=3', token)).json.ids).toEqual([3]);
    expect(await send('POST /bound/body', {}, { a: [1] })).toMatchObject({
      status: 201,
      json: { a: [1] },
    });
    expect((await send('POST /bound/fields', {}, { title: 'x', count: 2 })).json).toEqual({
      title: 'x',
      count: 2,
    });
  });

  test.each([
    ['GET /number/1x', undefined, 400, ['id']],
    ['GET /number/0x10', undefined, 400, ['id']],
    ['GET /number/%20', undefined, 400, ['id']],
    ['GET /number/9007199254740993', undefined, 400, ['id']],
    [
      'GET /types/b/1.5?order=up&size=&ids=x&draft=1&draft=1',
      undefined,
      400,
      ['big', 'x-token', 'draft', 'order', 'ids', 'size'],
    ],
    ['POST /body', undefined, 400, ['body']],
    ['POST /fields', { title: 5 }, 400, ['title']],
    [
      'POST /users?size=99',
      { name: ' ', address: { zip: 'x' } },
      422,
      ['name', 'address.zip', 'size'],
    ],
    ['GET /users/11', undefined, 404, ['user']],
    ['GET /users/11/articles/a', undefined, 404, ['user']],
    ['GET /users/1/articles/none', undefined, 404, ['article']],
  ])('%s is refused as a problem that names its fields', async (line, body, status, names) => {
    const answer = await send(line.replace(' ', ' /bound'), SIGNED_IN, body);
    expect(answer).toMatchObject({ status, json: { status } });
    expect(answer.headers['content-type']).toMatch(/^application\/problem\+json/);
    expect(answer.json.errors.map(({ name }) => name)).toEqual(names);
  });

  test('the handler gets what the schemas parsed', async () => {
    expect(
      (await send('POST /bound/users?size=5', SIGNED_IN, { name: ' Ann ', admin: true })).json,
    ).toEqual({ user: { name: 'Ann' }, size: 5 });
  });

  test('a missing body parser is named', async () => {
    const { status, text } = await (
      await serve(project, OPTIONS, { noBodyParser: true })
    )('POST /bound/body', {}, { a: 1 });
    // Fastify and Hono parse bodies by themselves.
    if (target === 'fastify' || target === 'hono') expect(status).toBe(201);
    else expect(`${status} ${text}`).toMatch(/^500 .*no body parser/);
  });

  test("a body that the parser passes over is the client's fault", async () => {
    const { status } = await send(
      'POST /bound/users',
      { ...SIGNED_IN, 'content-type': 'application/xml' },
      '<a/>',
    );
    expect([400, 415, 422]).toContain(status);
  });

  test('a misspelt scope fails at start-up', async () => {
    await expect(serve(project, { ...OPTIONS, scope: 'Request' })).rejects.toThrow('"scope" takes');
  });

  test('models are looked up, after the middleware', async () => {
    expect([
      await actionOf('GET /bound/users/1'),
      await actionOf('POST /bound/users'),
      log,
    ]).toEqual([401, 401, []]);
    expect((await send('GET /bound/users/1', SIGNED_IN)).json).toEqual({ id: 1 });
    expect((await send('GET /bound/users/2/articles/hi')).json).toEqual({
      value: 'hi',
      key: 'slug',
      owner: 2,
      withTrashed: true,
    });
  });

  test('@inject without services fails at start-up', async () => {
    await expect(serve(project, {})).rejects.toThrow('Pass the option "services"');
  });

  test("listeners share the routes' controllers, and report their failures", async () => {
    const client = await serve(project, OPTIONS);
    const [emitter, onError] = [new EventEmitter(), vi.fn()];
    load(project.path('build/routes/docroute/listeners.js')).registerListeners(emitter, {
      onError,
    });
    emitter.emit('counter.reset', 41);
    emitter.emit('counter.broken');
    expect((await client('GET /state')).json).toEqual({ count: 42 });
    expect(onError).toHaveBeenCalledExactlyOnceWith(new Error('listener'), 'counter.broken');
  });

  test('named routes build their URLs', () => {
    const { route } = load(project.path('build/routes/docroute/urls.js'));
    expect(route('admin.shops.orders.show', { shop: 'a/b', order: 2 }, { q: ['x y', 1] })).toBe(
      '/admin/shops/a%2Fb/orders/2?q=x%20y&q=1',
    );
    expect([route('page'), route('v1.versioned'), route('tenant', { tenant: 'acme' })]).toEqual([
      '/c/page',
      '/v1/versioned',
      '//acme.example.com/c/home',
    ]);
    expect(route('categories.photos.index', { category: 1 })).toBe('/categories/1/photos');
  });
});
