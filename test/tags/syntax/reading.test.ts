import { describe, expect, test } from 'vitest';
import { doc, scanned } from '../../support/project.js';

const handler = (...lines: string[]) => `${doc(...lines)}export function show(req, res) {}\n`;
const oneLine = (text: string) => `/** ${text} */\nexport function show(req, res) {}\n`;

describe('tags that count', () => {
  test.each([
    [["@get('/a')"], 'GET /a'],
    [['@GET("/a", NAME=x, Middleware="auth, audit")'], 'GET /a [auth audit] x'],
    [['@get(/a, name: x, middleware: [auth, audit])'], 'GET /a [auth audit] x'],
    [['@Route("/a", methods={"GET", "POST"}, as="x")'], 'GET|POST /a x'],
    [['@route(uri=/a, method=GET|POST)'], 'GET|POST /a'],
    [["@route('PUT', '/a')"], 'PUT /a'],
    [["@route('PUT /a')"], 'PUT /a'],
    [['@get(', "  '/a',", '  middleware={', '    "auth",', '  },', ') and prose'], 'GET /a [auth]'],
    [['@get(/a, middleware=auth, audit)'], 'GET /a [auth audit]'],
    [['@get(/a middleware=auth)'], 'GET /a [auth]'],
    [['@get({id}/edit)'], 'GET /{id}/edit'],
    [['@get {id}'], 'GET /{id}'],
    [['@get [/{id}]'], 'GET /{id?}'],
    [["@get('/a/{id:\\d{1,3}}, /b')"], 'GET /a/{id}', 'GET /b'],
    [['@get'], 'GET /'],
    [['@get //a//b/'], 'GET /a/b'],
    [['@route GET /users/:id'], 'GET /users/{id}'],
    [['@route   post api/users'], 'POST /api/users'],
    [['@route {GET} /a'], 'GET /a'],
    [['@route GET, POST /a - Both ways'], 'GET|POST /a'],
    [['@route /a DELETE'], 'DELETE /a'],
    [["@get /a Lists the user's (own things"], 'GET /a'],
    [['@get', '/a'], 'GET /a'],
    [['@get /a', '  middleware=auth'], 'GET /a [auth]'],
    [['@get /u/@me', '@author Kim <k@example.test>'], 'GET /u/@me'],
    [['@get /a', '@middleware auth,', '  audit'], 'GET /a [auth audit]'],
    [['@get /a', '@middleware', '  auth'], 'GET /a [auth]'],
    [['@get /a', '@middleware auth audit'], 'GET /a [auth audit]'],
    [['@get /a', '@middleware: auth - checks the session'], 'GET /a [auth]'],
    [['@get /a', '@middleware [auth, audit]'], 'GET /a [auth audit]'],
    [['@get /a', '@middleware throttle:5,60, auth'], 'GET /a [throttle:5,60 auth]'],
    [['@get /a', '@middleware(throttle(5, 60),auth)'], 'GET /a [throttle:5,60 auth]'],
    [['@get /a middleware=auth', '@middleware audit, auth'], 'GET /a [auth audit]'],
    [['@get /a', '@example', 'call()', '@middleware auth'], 'GET /a [auth]'],
    [['```', '@get /a'], 'GET /a'],
    [
      ['@get /a', '```json', '{}', '@middleware auth', '@example', '```js', 'a()', '```'],
      'GET /a [auth]',
    ],
    [['Use', '~~~~~', '@get /a', 'More', '~~~~~'], 'GET /a'],
    [
      ['@get /a', '@middleware auth - session must be valid', 'admin users see all'],
      'GET /a [auth]',
    ],
    [['@get(‘/a’， middleware=“auth”)'], 'GET /a [auth]'],
    [['＠get（/a）', '@middleware\u00a0auth，audit'], 'GET /a [auth audit]'],
    [["@get ('/a')"], 'GET /a'],
    [['\t@get\t/a\t'], 'GET /a'],
    [["@get('/a/{x:.*\\/y}')"], 'GET /a/{x*}'],
    [['@get /a', '@name users.show'], 'GET /a users.show'],
    [['@uri a, b', '@method PUT PATCH'], 'PUT|PATCH /a', 'PUT|PATCH /b'],
    [['@get', '@post', '@uri /a'], 'GET /a', 'POST /a'],
    [['@any /a'], 'GET|POST|PUT|PATCH|DELETE|OPTIONS /a'],
  ])('%j', async (lines, ...expected) => {
    expect(await scanned(handler(...lines))).toMatchObject({ problems: [], lines: expected });
  });

  test.each([
    ['@get /a @middleware auth', 'GET /a [auth]'],
    ["@get('/a')@middleware(auth)", 'GET /a [auth]'],
    ['Lists things. @get /a @des Some @middleware auth', 'GET /a [auth]'],
    ['@deprecated @get /a @param req x @middleware auth', 'GET /a [auth]'],
  ])('on one line: %s', async (text, expected) => {
    expect(await scanned(oneLine(text))).toMatchObject({ problems: [], lines: [expected] });
  });
});

describe('ordinary JSDoc', () => {
  test.each([
    ['@name The handler that shows one'],
    ['@name The handler'],
    ['@method show'],
    ['@api {get} /b Request'],
    ['@version 1.2.0'],
    ['@tag users'],
    ['@group Users'],
    ['@file Handlers for users'],
    ['@status stable'],
    [
      '@returns {Promise<void>} nothing',
      '@throws(Error)',
      '@see {@link other}',
      '@default 1',
      '@note a word',
    ],
    ['@swagger', '/b:', '  get:', '    summary: x'],
    ['Use `@middleware auth` to guard it.'],
    ['```js', '@get /b', '@middleware auth', '```'],
    ['@example', '@get /b'],
    ['@example', '@Injectable()', 'class A {}'],
    ['@example', '  @get /b', '  @middleware auth'],
    ['Runs on @koa/router; mail admin@get.example.'],
    ['@set value', '@pot of gold'],
    ['@access public'],
  ])('%j changes nothing', async (...lines) => {
    expect(await scanned(handler('@get /a', ...lines))).toMatchObject({
      problems: [],
      lines: ['GET /a'],
    });
  });

  test('a doc comment in a string is no comment', async () => {
    const source =
      'export const a = `\n/** @get /a */\nexport function a() {}`;\nexport const b = "/** @get /b */";';
    expect(await scanned(source)).toMatchObject({ problems: [], lines: [] });
  });

  test.each([
    ['@file admin/users.js', 'admin/users'],
    ['@file a', 'a'],
    ['@file a.ts', 'app'],
    ['@file src/controllers/a.js', 'app'],
    ['@file Users.', 'app'],
  ])('%s gives the file %s', async (tag, file) => {
    expect((await scanned(`${doc(tag)}\n${handler('@get /a')}`)).routes[0].file).toBe(file);
  });

  test.each([
    [['Lists users, e.g. admins. And more.', '@get /a'], 'Lists users, e.g. admins.'],
    [['Lists', 'users', '', 'More', '@get /a'], 'Lists users'],
    [
      ['Intro', '@get /a', '@desc Lists users, paged', '  and sorted'],
      'Lists users, paged and sorted',
    ],
    [['@get /a', "@des(It's a = b, (really))"], "It's a = b, (really)"],
    [['@get /a', "@des('It\\'s *\\/ here')"], "It's */ here"],
    [['@get(/a, description=Lists users, paged)'], 'Lists users, paged'],
    [['@get /a', '@description (beta) lists users'], '(beta) lists users'],
  ])('the description in %j', async (lines, description) => {
    expect((await scanned(handler(...lines))).routes[0].description).toBe(description);
  });
});
