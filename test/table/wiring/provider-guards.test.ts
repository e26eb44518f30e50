import { expect, test } from 'vitest';
import { droppedGuards } from '../../../src/watch/changes.js';
import { controller } from '../../support/controller.js';
import { doc, scanned } from '../../support/project.js';

const FILES = {
  'src/db.ts': `export const users = { $inferSelect: { id: 1, name: '' } };
    export type User = typeof users.$inferSelect;
    export type Incoming = ReturnType<() => { headers: object; url: string }>;
    import type { RequestHandler } from 'express';
    export type Inferred = Parameters<RequestHandler>[0];
    export const banned = ['mallory'];
    export const edit = async () => {};`,
  'src/middleware/providers.ts': `import type { User } from '../db.js';
    /** @provides user @fromCookie(sid) */
    export function currentUser(sid?: string): User { return { id: 1, name: String(sid) }; }
    /** @provides staff @inject(user) */
    export function currentStaff(user: User) { return user; }
    /** @provides owner @inject(user) */
    export function owner(user: User) { return user; }
    /** @provides session */
    export function currentSession() { return {}; }
    export const deny = (names: Iterable<string>) => (_req, _res, next) => next();`,
};
const handler = (tags: string, parameters = '', route = '@get /a') =>
  `import type { Incoming, Inferred, User } from '../db.js';\n${doc(route, tags)}export function a(${parameters}) { return 1; }\n`;
const scan = (source: string, options = {}, files = {}) =>
  scanned(source, options, { ...FILES, ...files });

test('a provider takes its place among the middleware of every layer', async () => {
  const { routes, problems } = await scan(
    controller(
      ['@middleware audit, staff'],
      ['@get /a', '@middleware auth, owner, staff'],
      ['@get /b', '@withoutMiddleware currentStaff, user'],
    ),
    { groups: { all: { folder: 'src/controllers', middleware: 'throttle' } } },
    { 'src/controllers/route.ini': 'middleware = user' },
  );
  expect(problems).toEqual([]);
  expect(routes.map(({ middleware, providers }) => [middleware.join(), providers])).toEqual([
    ['throttle,user,audit,staff,auth,owner', undefined],
    ['throttle,audit', undefined],
  ]);
});

test('middleware of the same name wins, with a note', async () => {
  const { project, noted } = await scan(handler('@middleware session'));
  expect(noted).toEqual(['shadowed-name']);
  await project.generate();
  expect(project.read('src/routes/app.ts')).toContain("'/a', session,");
});

test('route:list, route:match and the document show a provider as a guard', async () => {
  const { project } = await scan(handler('@middleware staff'));
  const security = { user: { type: 'apiKey', in: 'cookie', name: 'sid' } } as const;
  await project.generate({ openapi: { output: 'api.json', security } });
  const operation = JSON.parse(project.read('api.json')).paths['/a'].get;
  expect([operation.security, operation.parameters]).toEqual([[{ user: [] }], undefined]);
  const listed = await project.cli('route:list', '--middleware', 'user');
  expect(listed.stdout).toContain('staff, inject(user)');
  expect((await project.cli('route:match', '/a')).stdout).toContain('staff, inject(user)');
});

test('a watch reports a lost provider, but not one that has moved to another tag', async () => {
  const routeOf = async (tags: string, parameters = '') =>
    (await scan(handler(tags, parameters))).routes[0];
  const [injected, named] = [
    await routeOf('@inject(user)', 'user'),
    await routeOf('@middleware user'),
  ];
  expect(droppedGuards(injected, named)).toEqual([]);
  expect(droppedGuards(await routeOf('@middleware staff'), named)).toEqual(['staff']);
  expect(droppedGuards(injected, await routeOf(''))).toEqual(['inject(user)']);
});

test.each([
  ["@middleware staff('x')", '', 'unknown-middleware', /another provider/],
  ['@middleware staf', '', 'unknown-middleware', /"staff"/],
  ['@guard staff', '', 'lost-guard', /@middleware staff/],
  ['', 'staff: User', 'unbound-parameter', /^Write @inject\(staff\)\.$/],
  ['', 'staff', 'unbound-parameter', /^Write @inject\(staff\)\.$/],
  ['', 'me: User', 'unbound-parameter', /^Write @inject\(me='user'\)\.$/],
  ['', "req, boss: Pick<User, 'id'>", 'unbound-parameter', /@inject\(boss\)/],
  ['', 'body: { a: string }, user: User', 'unbound-parameter', /^Write @inject\(user\)\.$/],
  ['@inject(currentStaff)', 'currentStaff: User', 'warning:unknown-token', /currentStaff='staff'/],
  ['@inject(usr)', 'usr: User', 'warning:unknown-token', /usr='user'/],
  ["@inject(user='users')", 'user: User', 'warning:unknown-token', /@inject\(user\)/],
  ['@middleware deny(banned)', '', 'warning:text-argument', /src\/db\.ts/],
])('"%s" with (%s) is reported', async (tags, parameters, code, hint) => {
  const { codes, problems } = await scan(handler(tags, parameters, '@post /a'));
  expect(codes).toEqual([code]);
  expect(problems[0].hint).toMatch(hint);
});

test.each([
  ['', 'message: Incoming'],
  ['', 'given: Inferred'],
  ['@inject(users)', 'users: User[]'],
  ["@middleware deny('banned')", ''],
  ['@middleware deny:banned', ''],
  ['@middleware deny(edit)', ''],
])('"%s" with (%s) is not', async (tags, parameters) => {
  expect((await scan(handler(tags, parameters))).codes).toEqual([]);
});

test('the warning of a lost import follows a file that no route reads', async () => {
  const { project } = await scan(handler('@middleware deny(blocked)'));
  await project.generate();
  project.write({ 'src/lists.js': 'const blocked = [];\nmodule.exports = { blocked };' });
  expect((await project.attempt()).problems).toMatchObject([{ code: 'text-argument' }]);
});

test.each([
  ['', 'id: string, user: User', 'warning:unbound-parameter'],
  ['@inject(db)', 'id: string', 'unbound-parameter'],
  ['@inject(author)', 'id: string, author: User', 'cycle'],
])('a finder with "%s" and (%s) is reported', async (tags, parameters, code) => {
  const { codes } = await scan(`${handler('', 'post: object', '@get /{post}')}
    /** @bind post ${tags} */ export function find(${parameters}) { return {}; }
    /** @provides author */ export function author(post: object) { return post; }`);
  expect(codes).toEqual([code]);
});

test("a @from tag on a finder's first parameter leaves it the route parameter", async () => {
  const { codes } = await scan(`${handler('', 'post: object', '@get /{post}')}
    /** @bind post @fromRoute(id) */ export function find(id: string) { return { id }; }`);
  expect(codes).toEqual([]);
});
