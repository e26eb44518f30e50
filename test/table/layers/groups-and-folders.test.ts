import { describe, expect, test } from 'vitest';
import { Project, scanned } from '../../support/project.js';

describe('folderPrefixes', () => {
  const route = '/** @get /x */ export function x() {}';
  const inClass = (tags: string) =>
    `/** ${tags} */ export class ItemController { /** @get /x */ x() {} }`;

  test.each([
    ['shop/admin/a.ts', route, {}, '/shop/admin/x'],
    ['a.ts', route, {}, '/x'],
    ['{tenant}/(old)/a.ts', route, {}, '/{tenant}/(old)/x'],
    ['shop/admin/a.ts', route, { 'route.ini': 'prefix = api' }, '/api/shop/admin/x'],
    ['shop/admin/a.ts', route, { 'shop/route.ini': 'prefix = store' }, '/store/admin/x'],
    ['shop/admin/a.ts', route, { 'shop/admin/route.ini': 'prefix -= shop' }, '/admin/x'],
    ['shop/admin/a.ts', inClass('@group /items'), {}, '/items/x'],
    ['shop/admin/a.ts', inClass('@prefix{items}'), {}, '/shop/admin/items/x'],
    ['shop/admin/a.ts', inClass('@conventions'), {}, '/shop/admin/item/x'],
  ])('%s, %s, %j', async (file, source, more, path) => {
    const files = Object.entries({ [file]: source, ...more });
    const project = new Project(
      Object.fromEntries(files.map(([name, text]) => [`src/controllers/${name}`, text])),
    );
    expect(await project.scan({ folderPrefixes: true })).toMatchObject({
      problems: [],
      routes: [{ path }],
    });
  });

  test('a path stays the same when only a subfolder is scanned, and needs the option', async () => {
    const project = new Project({
      'api/shop/admin/a.ts': route,
      'docroute.config.json': { path: 'api/**/*.ts', folderPrefixes: true },
    });
    const pathWith = async (options: object) => (await project.scan(options)).routes[0].path;
    expect([
      await pathWith({}),
      await pathWith({ path: 'api/shop/admin' }),
      await pathWith({ folderPrefixes: false }),
    ]).toEqual(['/shop/admin/x', '/shop/admin/x', '/x']);
  });
});

const CONFIG = {
  groups: {
    admin: { prefix: 'admin', middleware: 'auth' },
    deep: { parent: 'admin', prefix: 'deep' },
  },
};

test.each([
  [
    '/** @group /a middleware=audit */ export class A { /** @get /x group=deep @get /y */ x() {} }',
    ['GET /admin/deep/a/x [auth audit]', 'GET /a/y [audit]'],
  ],
  [
    '/** @group /a parent=admin */ export class A { /** @get /x group=admin */ x() {} }',
    ['GET /admin/a/x [auth]'],
  ],
  [
    '/** @route /a group=admin */ export class A { /** @get /x */ x() {} }',
    ['GET /admin/a/x [auth]'],
  ],
  ['/** @get /x Group: the staff */ export function x() {}', ['GET /x']],
  ['/** @group /a name=a @get @post */ export class A { handle() {} }', ['GET|POST /a a']],
  ['/** @route(group=admin) */ export class A { handle() {} }', ['GET /admin [auth]']],
  ['/** @group /a @method GET */ export class A { handle() {} }', []],
  ['/** @group /a @get */ export class A { handle() {} /** @uri /x */ x() {} }', ['GET /a/x']],
  ["/** @route('/a', 'GET|PUT', 'a.b') */ export function x() {}", ['GET|PUT /a a.b']],
  ["/** @route('GET', '/a', 'b') */ export function x() {}", ['GET /a', 'GET /b']],
  ["/** @route('/a', 'GET', 'POST') */ export function x() {}", ['GET|POST /a']],
])('%s', async (source, lines) => {
  expect(await scanned(source, CONFIG)).toMatchObject({ problems: [], lines });
});

test('an unknown group is an error, since it may carry a guard', async () => {
  const { problems } = await scanned('/** @get /x group=admn */ export function x() {}', CONFIG);
  expect(problems).toMatchObject([{ line: 1, hint: 'Did you mean "admin"?' }]);
});

test.each([
  [{ middleware: 'audit' }, ['GET /v1/x [auth]', 'GET /y [audit]']],
  [{ default: true }, ['GET /x', 'GET /v1/x [auth]', 'GET /y']],
])('versions.none as %j beside a default version', async (none, lines) => {
  const source =
    '/** @get /x */ export function x() {}\n/** @get /y @version(none) */ export function y() {}';
  expect((await scanned(source, { versions: { none, v1: { middleware: 'auth' } } })).lines).toEqual(
    lines,
  );
});
