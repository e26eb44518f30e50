import { expect, test } from 'vitest';
import { doc, scanned } from '../../support/project.js';

const handler = (...lines: string[]) => `${doc('@get /a', ...lines)}export function a() {}`;
const inClass = (head: string, body: string) =>
  `${head}\nexport class A {\n${body}\n/** @get /a */\nindex() {} }`;
const GLOBAL = { middleware: { global: ['throttle'] } };
const OPEN = ['warning:unguarded-route'];

test.each([
  ['@access Private', OPEN],
  ['@security jwt', OPEN],
  ['@authenticated', OPEN],
  ['@auth required', OPEN],
  ['@roles manager', OPEN],
  ['@requiresAuth', OPEN],
  ['@apiPermission staff', OPEN],
  ['@security none', []],
  ['@authenticated false', []],
  ['@author Ada', []],
])('%s on a route with only global middleware', async (line, expected) => {
  const files = {
    'src/middleware/all.ts': 'export function throttle() {}\nexport function check() {}',
  };
  expect((await scanned(handler(line), GLOBAL, files)).codes).toEqual(expected);
  expect((await scanned(handler(line, '@middleware check'), GLOBAL, files)).codes).toEqual([]);
});

test('a global guard counts where the route names it too, and ignoreTags lifts the warning', async () => {
  const named = await scanned(handler('@access private', '@middleware throttle'), GLOBAL);
  expect([named.codes, named.lines]).toEqual([[], ['GET /a [throttle]']]);
  expect((await scanned(handler('@security jwt'), { ignoreTags: 'security' })).codes).toEqual([]);
});

test.each([
  [inClass('/** @security jwt */', ''), OPEN],
  [inClass('@UseGuards(Jwt)', ''), OPEN],
  [inClass('', "/** @get /b */ @Security('jwt') b() {}"), OPEN],
  [inClass('', '/** @get /b */ @Cached() b() {}'), []],
  [inClass('/** @conventions */', 'middlewareAuth() {}'), ['warning:unused-middleware']],
  [inClass('/** @conventions @middleware(this.middlewareAuth) */', 'middlewareAuth() {}'), []],
  [inClass('', 'middlewareAuth() {}'), ['warning:unused-middleware']],
])('%j', async (source, expected) => {
  const { codes, problems } = await scanned(source);
  expect(codes).toEqual(expected);
  for (const { hint } of problems)
    expect(hint).toMatch(/@middleware(?:\(this\.middlewareAuth\)|\.)/);
});

test('the hint for a // @route comment says that guards must come along', async () => {
  const { problems } = await scanned('// @route DELETE /users/:id\nexport function remove() {}');
  expect(problems).toMatchObject([{ hint: expect.stringMatching(/route:import.*each guard/) }]);
});

test.each([
  ["/** @Route('/api') */ export class U { /** @RouteGet('/x') */ i() {} }", ['unknown-tag']],
  ['export class U { /** @GetMapping() */ i() {} }', ['unknown-tag']],
  ['/** @HttpPost /x */ export function a() {}', ['unknown-tag']],
  ["/** @Endpoint('/x') */ export function a() {}", ['unknown-tag']],
  ['/** @purge /cache */ export function a() {}', ['unknown-tag']],
  ['/** @copy /docs/a.md */ export function a() {}', []],
  ['/** @Cached(60) */ export function a() {}', []],
  ["/** @RouteGet('/x') */ function a() {}", []],
])('in a file with no routes: %s', async (source, expected) => {
  expect((await scanned(source)).codes).toEqual(expected);
});

test('a provider counts as a guard, and route:list shows it', async () => {
  const { codes, routes, project } = await scanned(`
    /** @provides user */ export function currentUser(): string { return 'ada'; }
    /** @get /me @access private @inject(user) */ export const me = (user: string) => user;
    /** @get /open */ export const open = () => 1;`);
  expect([codes, routes.map(({ providers }) => providers)]).toEqual([[], [['user'], undefined]]);
  expect((await project.cli('route:list')).stdout).toMatch(/\/me +me +inject\(user\)/);
  expect((await project.cli('route:list', '--without-middleware', 'user')).stdout).toMatch(
    /\/open.*1 of 2/s,
  );
});

test("tsoa's constraints in a handler's comment get a note", async () => {
  const { codes, notes } = await scanned(handler('@minLength name 3', '@isInt id', '@format'));
  expect([codes, notes.map(({ hint }) => hint)]).toEqual([
    [],
    [expect.stringContaining('/** @minLength 3 */'), expect.stringContaining('/** @integer */')],
  ]);
});
