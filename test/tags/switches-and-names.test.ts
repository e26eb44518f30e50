import { expect, test } from 'vitest';
import { scanned } from '../support/project.js';

test('a switch can be turned off, also where it is inherited', async () => {
  const { project } = await scanned(`
    /** @bind shop, item */ export function find(id: string, hints) {}
    /** @withTrashed @scopeBindings */
    export class A {
      /** @get /on/{shop}/{item} */ on(item: Item) {}
      /** @get /off/{shop}/{item} @withTrashed(false) @scopeBindings no - any shop will do */ off(item: Item) {}
    }`);
  await project.generate();
  const models = project
    .read('src/routes/app.ts')
    .split(/finder\(\s*'item'/)
    .slice(1);
  expect(models.map((code) => /find\(value, asDeclared\((\{.*\})/.exec(code)?.[1])).toEqual([
    '{ parent, withTrashed: true, request: req }',
    '{ withTrashed: false, request: req }',
  ]);
});

test.each([
  ['@get /a @withTrashed(posts)', ['GET /a'], [], ['invalid-tag']],
  ['@get /a @withTrashed so that it can be restored', ['GET /a'], [], []],
  ['@fallback(false)', [], ['invalid-tag'], []],
  ['@fallback /a, /b - the rest', ['/a/{rest*}', '/b/{rest*}'], [], []],
  ["@get('users') Lists users", ['GET /users'], [], []],
  ['@get /a @env(local) 限定local生效', ['GET /a'], [], []],
  ['@get /a @prefix(api) For programs', ['GET /api/a'], [], []],
  ["@get('users') auth", ['GET /users'], ['lost-guard'], []],
])('%s', async (tags, lines, codes, noted) => {
  expect(await scanned(`/** ${tags} */\nexport function a() {}`)).toMatchObject({
    lines: lines.map((line) => expect.stringContaining(line)),
    codes,
    noted,
  });
});

test("a bare @name that repeats its handler's name counts, where nothing else claims it", async () => {
  const named = (path: string, name: string) =>
    `/**\n * @get ${path}\n * @name ${name}\n */\n${name}() {}\n`;
  const { lines, codes, notes } = await scanned(`
    export class A { ${named('/a', 'list')} ${named('/taken', 'show')} }
    export class B { ${named('/b', 'list')} /** @get /given @name(show) */ other() {} }
    /** @name c */ export class C { ${named('/c', 'list')} }
    /** @resource(photos) */ export class D { /** @name index */ index() {} }`);
  expect([lines, codes]).toEqual([
    [
      'GET /a list',
      'GET /taken',
      'GET /b',
      'GET /given show',
      'GET /c c.list',
      'GET /photos photos.index',
    ],
    [],
  ]);
  expect(notes.map(({ message }) => message.split(' at ')[0])).toEqual([
    'A.show stays unnamed, since "show" belongs to B.other',
    'B.list stays unnamed, since "list" belongs to A.list',
  ]);
});
