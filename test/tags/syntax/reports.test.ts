import { describe, expect, test } from 'vitest';
import { doc, scanned } from '../../support/project.js';

const handler = (...lines: string[]) => `${doc(...lines)}export function show(req, res) {}\n`;

describe('what is reported', () => {
  test.each([
    [['@get /a', '@midleware auth'], 'unknown-tag', /@middleware/],
    [['@gte /x'], 'unknown-tag', /@get/],
    [['@get /a', '@evn local'], 'unknown-tag', /@env/],
    [['@get /a', '@cache(60)'], 'unknown-tag', /ignoreTags/],
    [["@get('/a', midleware='auth')"], 'unknown-key', /"middleware"/],
    [['@get /a', '@middleware auht'], 'unknown-middleware', /"auth"/],
    [['@get /a', '@middleware'], 'invalid-tag', /missing/],
    [['@get /a', '@middleware throttle:5,auth'], 'ambiguous-name', /space after the comma/],
    [['@get /a', '@middleware(auth, only=[show])'], 'tag-scope', /class/],
    [['@get /a', '@middleware[auth]'], 'nothing-to-remove', /auth/],
    [['@get /a', '@env[production]'], 'nothing-to-remove', /production/],
    [['@get /a', '@env local not production'], 'invalid-tag', /commas/],
    [['@get /a', '@file(api)'], 'tag-scope', /class/],
    [['@get /a', 'Guarded by @middleware auth.'], 'tag-in-prose', /backticks/],
    [['@get /a', '@ middleware auth'], 'tag-in-prose', /backticks/],
    [['@get /a', '@example', '@middleware auth'], 'tag-in-prose', /guard/],
    [['@get /a auth'], 'lost-guard', /auth/],
    [["@get('/a', 'auth')"], 'lost-guard', /auth/],
    [["@get('/a'), middleware='auth'"], 'lost-guard', /auth/],
    [['@get /a', '@middleware(auth) and audit too'], 'lost-guard', /audit/],
    [['@get /a', '@middleware auth', '  audit'], 'lost-guard', /audit/],
    [['@get /a - Lists users, middleware=auth'], 'lost-guard', /auth/],
    [['@get /a', '@example curl /a', ' @middleware auth'], 'tag-in-prose', /guard/],
    [['@get /a @auth'], 'lost-guard', /@middleware auth/],
    [['@get /a', '@guard auth'], 'lost-guard', /auth/],
    [['@get Lists all users'], 'invalid-tag', /slash/],
    [["@get('/a'"], 'tag-syntax', /never closed/],
    [["@get('/a’)"], 'tag-syntax', /’/],
    [['@get(/a, name=x, name=y)'], 'tag-syntax', /twice/],
    [['@get /a\u200b'], 'tag-syntax', /U\+200B/],
    [['@route PRUGE /a'], 'invalid-tag', /PRUGE/],
    [["@get('/a/{id')"], 'invalid-path', /never closed/],
    [['@get /a/{id}/{id}'], 'invalid-path', /twice/],
    [['@get /a/{rest*}/b'], 'invalid-path', /end/],
    [['@get /a/<id>'], 'invalid-path', /\{name\}/],
    [["@get('/a/{id:(}')"], 'invalid-pattern', /unterminated/],
    [['@get /a/{id}', '@whereNumber(di)'], 'unknown-parameter', /"id"/],
    [['@get /a', '@domain https://a.test'], 'invalid-host', /@scheme/],
    [['@get /a', '@version(v3)'], 'unknown-version', /versions/],
    [['@middleware auth'], 'unattached-tag', /no route/],
    [['@get /a', 'Like @post /b, but safe.'], 'warning:tag-in-prose', /no effect/],
    [['@get /a', '@access Private'], 'warning:unguarded-route', /@middleware/],
    [['@route GET /a?page=1'], 'warning:invalid-tag', /query/],
  ])('%j is %s', async (lines, code, text) => {
    const { codes, problems } = await scanned(`import 'x';\n${handler(...lines)}`);
    expect(codes).toEqual([code]);
    expect(`${problems[0].message} ${problems[0].hint}`).toMatch(text);
    expect(problems[0]).toMatchObject({
      file: 'src/controllers/a.ts',
      column: expect.any(Number),
      excerpt: expect.stringMatching(/@/),
    });
  });

  test.each([
    ['/** @get /a */\nfunction a() {}', 'unattached-tag'],
    ['class A {\n/** @get /a */\na() {} }', 'unattached-tag'],
    ['export class A {\n/** @get /a */\nprivate a() {} }', 'unattached-tag'],
    ['export class A {\n/** @get /a */\n#a() {} }', 'unattached-tag'],
    ['export class A {\n/** @get /a */\nget a() { return 1; } }', 'unattached-tag'],
    ['export function a() {\n/** @get /a */\n}', 'unattached-tag'],
    ['/** @get /gone */\n\n/** @get /a */\nexport function a() {}', 'unattached-tag'],
    [
      '/** @get /a */\nexport function a() {}\n/** @middleware auth */\n\n/** @get /b */\nexport function b() {}',
      'unattached-tag',
    ],
    [
      '/** @get /a */\nexport function a() {}\n/** @middleware auth */\nexport class Empty {}',
      'unattached-tag',
    ],
    ['/** @get /a */\nexport class A {}', 'unattached-tag'],
    ["/** @middleware auth */\nexport { A } from './b.js';", 'unattached-tag'],
    ['// @middleware auth\n/** @get /a */\nexport function a() {}', 'wrong-comment'],
    ['/* @get /a */\nexport function a() {}', 'warning:wrong-comment'],
    ['/*** @get /a */\nexport function a() {}', 'warning:wrong-comment'],
    ['// @get /a @middleware auth\nexport function a() {}', 'warning:wrong-comment'],
    ['/** @get /a @midleware auth */\nexport function a() {}', 'unknown-tag'],
    ['/** @get /a */\nexport function a( {', 'syntax'],
  ])('%j is %s', async (source, code) => expect((await scanned(source)).codes).toEqual([code]));

  test('"*/" inside a tag is pointed at', async () => {
    const { problems } = await scanned(handler('@get /img/*/thumb'));
    expect(problems).toMatchObject([
      { line: 2, column: 14, hint: expect.stringContaining('*\\/') },
    ]);
  });

  test('ignoreTags lifts unknown tags', async () => {
    const { problems } = await scanned(handler('@get /a', '@cache(60)', '@gte /x'), {
      ignoreTags: ['@Cache', 'gte'],
    });
    expect(problems).toEqual([]);
  });
});
