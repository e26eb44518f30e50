import { expect, test } from 'vitest';
import { controller } from '../../support/controller.js';
import { doc, scanned } from '../../support/project.js';

const PROVIDERS = {
  'src/middleware/providers.ts': `export interface User { name: string }
    /** @provides user @fromCookie(sid) */
    export function currentUser(sid?: string): User { return { name: String(sid) }; }
    /** @provides staff @inject(user) */
    export function currentStaff(user: User): User { return user; }
    /** @provides viewer @inject(user) */
    export function viewer(user?: User) { return user; }`,
};
const MIDDLEWARE = { aliases: { login: 'auth', me: 'user' }, groups: { web: 'session, user' } };

const handler = (tags: string, parameters = '') =>
  `${doc('@get /a', tags)}export function a(${parameters}) { return 1; }`;
const scan = (source: string, requireGuard: string | string[], options = {}, files = {}) =>
  scanned(source, { requireGuard, middleware: MIDDLEWARE, ...options }, { ...PROVIDERS, ...files });

test.each([
  ['auth', '@middleware auth'],
  ['auth', '@middleware login'],
  ['login', '@middleware auth'],
  ['throttle, auth', '@middleware auth'],
  ['user', '@middleware user'],
  ['user', '@middleware currentUser'],
  ['user', '@middleware staff'],
  ['user', '@middleware me'],
  ['me', '@middleware web'],
  ['web', '@middleware user, session'],
  ['user', '@inject(user)', 'user: object'],
  ['user', '@inject(staff)', 'staff: object'],
  ['user', '@middleware user @inject(user)', 'user?: object'],
  ['user', '@access public'],
  ['user', '@access Public - anyone may read it'],
])('requireGuard %s is met by %s', async (guards, tags, parameters = '') => {
  expect((await scan(handler(tags, parameters), guards)).problems).toEqual([]);
});

test.each([
  ['user', ''],
  ['user', '@middleware auth'],
  ['staff', '@middleware user'],
  ['web', '@middleware user'],
  ['user', '@middleware user @withoutMiddleware user'],
  ['user', '@inject(user)', 'user?: object'],
  ['user', '@inject(user)', 'user: object | null'],
  ['user', '@middleware viewer'],
  ['user', '@access private'],
  ['user', '@access Public/Private'],
  ['user', '@public'],
])('requireGuard %s is not met by "%s"', async (guards, tags, parameters = '') => {
  const { problems } = await scan(handler(tags, parameters), guards);
  expect(problems).toMatchObject([{ code: 'unguarded-route', severity: 'error', line: 2 }]);
  expect(problems[0].hint).toMatch(/@middleware \w+.*@access public/);
});

test('global middleware counts, and @access private beside it is no warning', async () => {
  const options = { middleware: { global: 'auth' } };
  expect((await scan(handler('@access private'), 'auth', options)).codes).toEqual([]);
});

test('@access public is inherited, and any other value takes it back', async () => {
  const source = controller(['@access public'], ['@get /a'], ['@get /b', '@access private']);
  expect((await scan(source, 'user')).problems).toMatchObject([
    { message: expect.stringContaining('GET /b') },
  ]);
  expect(
    (await scan(`/** @access public */\n\nimport 'x';\n${handler('')}`, 'user')).codes,
  ).toEqual([]);
  const ini = { 'src/controllers/route.ini': 'access = public' };
  expect((await scan(handler(''), 'user', {}, ini)).codes).toEqual([]);
  const child = `\n/** @group(parent=A) */ export class B { /** @get /c */ c() { return 1; } }`;
  expect((await scan(controller(['@access public'], ['@get /a']) + child, 'user')).codes).toEqual(
    [],
  );
});

test('a guarded route under @access public gets a note', async () => {
  const source = controller(['@access public'], ['@get /a', '@middleware user']);
  expect(await scan(source, 'user')).toMatchObject({ codes: [], noted: ['unguarded-route'] });
});

test.each(['usr', 'no.such'])('%s is no guard', async (name) => {
  const { problems } = await scan(handler('@middleware user'), ['user', name]);
  expect(problems).toMatchObject([
    { code: 'unknown-middleware', message: expect.stringContaining(`"${name}"`) },
  ]);
});

test('an empty list is refused', async () => {
  expect((await scan(handler(''), [])).ok).toBe(false);
});
