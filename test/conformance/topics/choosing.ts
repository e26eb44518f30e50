// Which of several routes answers a request.
import { expect, test, vi } from 'vitest';
import { load } from '../../support/project.js';
import { serve } from '../../support/serve.js';
import { OPTIONS, type Suite } from '../suite.js';

export default (suite: Suite) => {
  const { target, project, send, actionOf } = suite;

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
    expect(suite.log).toEqual([action]);
  });

  test.each([
    'GET /photos/2/edit',
    'GET /blog-post/helper',
    'GET /versioned',
    'GET /c/by-method',
    'GET /c/w/a_b',
  ])('%s has no route', async (line) => expect(await actionOf(line)).toBe(404));

  test('a skipped route leaves no parameters behind', async () => {
    expect((await send('GET /order/n/abc')).json.params).toEqual({ name: 'abc' });
  });

  test('hosts, ports and predicates choose among routes', async () => {
    expect((await send('GET /c/home', { host: 'Acme.Example.com:8080' })).json).toEqual({
      action: 'tenant',
      params: { tenant: 'acme' },
      trace: ['a'],
    });
    suite.log.splice(0);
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
    expect(suite.log).toEqual([
      'www',
      'api',
      'home',
      'home',
      'home',
      'onPort',
      'feed',
      'a',
      'ajax',
    ]);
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
};
