import { describe, expect, test } from 'vitest';
import { doc, load, Project, scanned } from '../../support/project.js';

const LIBRARY = {
  'src/middleware/take.ts': `export const take = (...args) => Object.assign((req, res, next) => next(), { args });
    export const presets = { strict: 1 };`,
  'src/lib/roles.ts': `export enum Role { Admin = 'admin', User = 'user' }
    export interface Shape {}
    export class Post { static table = 'posts' }
    export const MINUTE = 60;
    const HOUR = 3600;
    export { HOUR };
    export const staff = ['a', 'b'];
    export const rules = { register: { body: 1 }, 'log-in': 2 };
    export const open = { ...rules, more: 3 };
    export function owner() { return 'owner'; }
    export const body = (field) => ({ isEmail: () => field + ' is an email' });
    export default { name: 'whole' };`,
  'src/lib/index.ts': `export * from './roles.js';\nexport * as all from './roles.js';`,
};
const IMPORTS = `import whole, { Role, Role as R, Post, MINUTE, HOUR, staff, rules, open, owner, body, type Shape } from '../lib/roles.js';
import * as lib from '../lib/index.js';
import { all } from '../lib/index.js';
import * as os from 'node:os';
import type { Stats } from 'node:fs';
/** @import { Role as Documented } from '../lib/roles.js' */
export const LIMIT = 7;
const SECRET = 'kept', { rules: { register } } = lib;
`;
const controller = (...lines: string[]) =>
  `${IMPORTS}${doc('@get /a', ...lines)}export function a() {}`;

describe('the factory gets', () => {
  const role = 'admin';
  const cases: [string, unknown[]][] = [
    ['Role.Admin, R.User', [role, 'user']],
    ['Documented.Admin', [role]],
    ['rules.register, rules.register.body', [{ body: 1 }, 1]],
    ["rules['log-in'], open.more, staff[1]", [2, 3, 'b']],
    ["Post.table, Post.name, 'Post'", ['posts', 'Post', 'Post']],
    ['lib.Role.Admin, all.MINUTE, lib.all.HOUR, whole.name', [role, 60, 3600, 'whole']],
    ['os.EOL, LIMIT', ['\n', 7]],
    ['[Role.Admin, guest], {max: LIMIT, by: [MINUTE]}', [[role, 'guest'], { max: 7, by: [60] }]],
    ['max=LIMIT', [{ max: 7 }]],
    ['{ LIMIT }, { MINUTE, max: 1 }, {a, b}', [{ LIMIT: 7 }, { MINUTE: 60, max: 1 }, ['a', 'b']]],
    ['...staff, [...staff, c]', ['a', 'b', ['a', 'b', 'c']]],
    [
      '{ ...Role }, { User: 1, ...Role, Admin: 2 }',
      [
        { Admin: role, User: 'user' },
        { Admin: 2, User: 'user' },
      ],
    ],
    ['15 * 60 * 1000, 2*(3+4), -2 ** 2, 10 / 4, 1 - -1', [900_000, 14, 4, 2.5, 2]],
    ['5 * MINUTE + HOUR', [3900]],
    ['10_000, 1e3, 0xff, .5, Infinity, undefined', [1e4, 1e3, 255, 0.5, Infinity, undefined]],
    ['/^a,b{1,2}$/i, /\\d+\\/x/', [/^a,b{1,2}$/i, /\d+\/x/]],
    ["body('email').isEmail(), owner()", ['email is an email', 'owner']],
    ['{@link Role.Admin}, {@link presets.strict}', [role, 1]],
    [
      "'Role.Admin', admin, posts.edit, read:users",
      ['Role.Admin', role, 'posts.edit', 'read:users'],
    ],
    ['admin|staff, -created, open rules', ['admin|staff', '-created', 'open rules']],
    ['2024-12-25, 007, text/html, /login', ['2024-12-25', '007', 'text/html', '/login']],
    [
      'rules-open, two words, 12345678901234567890',
      ['rules-open', 'two words', '12345678901234567890'],
    ],
  ];

  test('what the arguments would mean in code', async () => {
    const handlers = cases.map(
      ([written], index) =>
        `${doc(`@get /${index}`, `@middleware take(${written})`)}export function h${index}() {}\n`,
    );
    const project = new Project({
      ...LIBRARY,
      'src/middleware/take.ts': `${LIBRARY['src/middleware/take.ts']}
        export const calls = [];
        export const record = (...args) => (calls.push(args), take());`,
      'src/controllers/a.ts': IMPORTS + handlers.join('').replaceAll('take(', 'record('),
    });
    expect((await project.generate()).notes).toEqual([]);
    project.transpile();
    load(project.path('build/routes/index.js')).registerRoutes(load('express')());
    expect(load(project.path('build/middleware/take.js')).calls).toEqual(
      cases.map(([, args]) => args),
    );
  });
});

test.each([
  ['take(Role.Admin)', 'take(Role.Admin)'],
  ["take(Post, 'author', [1, x])", "take(Post, 'author', [1, 'x'])"],
  ['take(staff[0], {...rules})', 'take(staff[0], { ...rules })'],
  ['take(admin, 5)', 'take:admin,5'],
  ['take:Role.Admin', 'take:Role.Admin'],
  ['take({@link owner})', 'take(owner)'],
  ['{@link take}(15*60)', 'take(15 * 60)'],
  ["body('email').isEmail()", "body('email').isEmail()"],
  ["body('email')\n *   .isEmail()", "body('email').isEmail()"],
  ['take({\n *   max: LIMIT\n * })', 'take({ max: LIMIT })'],
])('route:list shows %j as %s', async (written, label) => {
  const { routes, problems, notes } = await scanned(
    controller(`@middleware ${written}`),
    {},
    LIBRARY,
  );
  expect([problems, notes, routes[0].middleware]).toEqual([[], [], [label]]);
});

test.each([
  ['owner', 'note', 'names a function'],
  ['a', 'note', 'names a function'],
  ['a.read', 'note', 'names a function'],
  ['Shape', 'note', 'names a type'],
  ['Stats', 'note', 'names a type'],
  ['/admin/', 'note', 'could be a path'],
  ['100/60', 'note', 'could be a range or a rate'],
  ['1.10', 'note', 'could be a version'],
  ['Rank.Admin', 'warning', 'neither imports nor exports'],
  ["param('id').isInt()", 'warning', 'neither imports nor exports'],
  ['SECRET', 'warning', 'is not exported'],
  ['register', 'warning', 'is not exported'],
  ['Role.Admin | Role.User', 'warning', 'more JavaScript than a tag can hold'],
  ['Role.Admin Role.User', 'warning', 'more JavaScript than a tag can hold'],
  ['rules.register!', 'warning', 'more JavaScript than a tag can hold'],
  ['Role.Admin as Role', 'warning', 'more JavaScript than a tag can hold'],
  ['-LIMIT', 'warning', 'more JavaScript than a tag can hold'],
  ['`max ${LIMIT}`', 'warning', 'more JavaScript than a tag can hold'],
  ['userValidation.create', 'warning', 'neither imports nor exports'],
  ['{ body: NewUserSchema }', 'warning', 'neither imports nor exports'],
  ['presets.strict', 'warning', 'does not import'],
  ['process.env.KEY', 'warning', 'is not something that a file exports'],
  ['Role.Admn', 'error', 'Role has no member "Admn"'],
  ['rules.register.bdy', 'error', 'rules.register has no member "bdy"'],
  ['lib.all.Rol.Admin', 'error', 'lib.all has no member "Rol"'],
  ['Post.tabel', 'error', 'Post has no member "tabel"'],
  ['Shape.x', 'error', 'is a type'],
  ['{@link nothing}', 'error', 'names nothing'],
  ['{@link SECRET}', 'error', 'SECRET is not exported'],
  ['{ all: ...staff }', 'error', 'follows the key all'],
  ['5 * SECOND', 'error', 'neither imports nor exports'],
  ['(req) => req.ip', 'error', 'more JavaScript than a tag can hold'],
])('take(%s) gets a %s', async (written, severity, message) => {
  const { problems, notes } = await scanned(
    controller(`@middleware take(${written})`),
    {},
    LIBRARY,
  );
  expect([...problems, ...notes]).toMatchObject([
    { severity, message: expect.stringContaining(message), line: 11, hint: expect.any(String) },
  ]);
});

test("a factory's parameter tells a lost import from a word, and a word from its namesake", async () => {
  const cases = [
    ['validate(auth.register)', 'validate:auth.register', 'warning'],
    ['validate(register)', 'validate:register', 'note'],
    ['parse(NewUser)', 'parse:NewUser', 'warning'],
    ['can(auth.register)', 'can:auth.register'],
    ['can(posts.destroy)', 'can:posts.destroy', 'note'],
    ['can(a, posts.find)', 'can:a,posts.find', 'note'],
    ['can(notes.edit)', 'can:notes.edit', 'note'],
    ['role(Admin)', 'role:Admin', 'note'],
    ['role(User.Read)', 'role:User.Read', 'note'],
    ['role(rights.edit)', 'role(rights.edit)'],
    ['role({@link Admin})', 'role(Admin)'],
  ];
  const handlers = cases.map(
    ([written], index) =>
      `/** @get /${index} @middleware ${written} */ export function h${index}() {}`,
  );
  const { routes, problems, notes } = await scanned(
    `import { posts, rights, Admin, type User } from '../lib.js'; const notes = [];\n${handlers.join('\n')}`,
    {},
    {
      'src/lib.ts': `export const posts = { find() {} }, rights = { edit: 'e' };
        export type rights = keyof typeof rights;
        export class Admin {}
        export interface User {}`,
      'src/middleware/guards.ts': `export const validate = (schema) => () => {};
        export const parse = (by: z.ZodType) => () => {};
        export const can = (...permissions) => () => {};
        export const role = (name: string) => () => {};`,
    },
  );
  const outcomes = cases.map(([written], index) => [
    written,
    ...routes.find(({ path }) => path === `/${index}`).middleware,
    ...[...problems, ...notes].filter(({ line }) => line === index + 2).map((it) => it.severity),
  ]);
  expect(outcomes).toEqual(cases);
});

test("a reference belongs to its tag's file, and is removed by what it means", async () => {
  const { lines, problems, project } = await scanned(
    `import { Base } from '../lib/base.js';
    import { Role as R } from '../lib/index.js';
    export const Role = { Admin: 'impostor' };
    export class A extends Base {
      /** @get /kept */ kept() {}
      /** @get /lifted @withoutMiddleware take(R.Admin) */ lifted() {}
    }`,
    {},
    {
      ...LIBRARY,
      'src/lib/base.ts': `import { Role } from './roles.js';\n/** @middleware take(Role.Admin), take(Role.User) */\nexport abstract class Base {}`,
    },
  );
  expect([problems, lines]).toEqual([
    [],
    ['GET /kept [take(Role.Admin) take(Role.User)]', 'GET /lifted [take(Role.User)]'],
  ]);
  await project.generate();
  expect(project.read('src/routes/app.ts')).toContain("import { Role } from '../lib/roles.js';");
});

test.each(['commonjs', 'module'])(
  'CommonJS references, in a package of the type %s',
  async (type) => {
    const project = new Project({
      'package.json': { type, dependencies: { express: '^5' } },
      'src/middleware/take.cjs': `exports.calls = [];\nexports.take = (...args) => (exports.calls.push(args), () => {});`,
      'src/rules/auth.cjs': 'const register = { body: 1 };\nmodule.exports = { register };',
      'src/rules/index.cjs': "module.exports.authRules = require('./auth.cjs');",
      'src/controllers/a.cjs': `const { authRules } = require('../rules/index.cjs');
      const auth = require('../rules/auth.cjs');
      const os = require('node:os');
      /** @get /a @middleware take(authRules.register, auth.register.body, os.EOL) */
      exports.a = () => 1;`,
    });
    await project.generate();
    load(project.path('src/routes/index.js')).registerRoutes(load('express')());
    expect(load(project.path('src/middleware/take.cjs')).calls).toEqual([[{ body: 1 }, 1, '\n']]);
  },
);

test.each([
  ["passport.authenticate('jwt')", "passport.authenticate('jwt')"],
  ['jwt', "passport.authenticate('jwt', { session: false })"],
  ["jwt('local')", "passport.authenticate('local')"],
  ["upload.single('photo')", "upload({ size: 2 * 1024 }).single('photo')"],
  ['guards.admin.only', 'guards.admin.only'],
  ['auth()', 'auth'],
  ['open()', 'open'],
])('%s is registered as %s', async (written, code) => {
  const aliases = {
    passport: './src/lib/passport.ts',
    jwt: "passport.authenticate('jwt', {session: false})",
    upload: './src/lib/upload.ts#default({size: 2 * 1024})',
  };
  const { project } = await scanned(
    `/** @get /a @middleware ${written} */\nexport function a() {}`,
    {},
    {
      'src/lib/passport.ts': 'export default new Passport();',
      'src/lib/upload.ts': 'export default (options) => ({ single: () => options });',
      'src/middleware/guards.ts': `export const guards = { admin: { only() {} } };
        export const open = (_, __, next) => next();`,
    },
  );
  await project.generate({ middleware: { aliases } });
  expect(project.read('src/routes/app.ts')).toContain(`, ${code}, handle(() => a()))`);
});

test('arguments for a function that is middleware itself are an error', async () => {
  const { problems } = await scanned(
    `export function protect(req, res, next) {}\n/** @get /a @middleware protect(admin) */\nexport function a() {}`,
  );
  expect(problems).toMatchObject([{ message: expect.stringContaining('is middleware itself') }]);
});

test("a link chooses the file's own import over the middleware folder, and a plain name gets a note", async () => {
  const { project, noted } = await scanned(
    `import { auth } from '../lib/auth.js';
    /** @get /a @middleware auth */ export function a() {}
    /** @get /b @middleware {@link auth} */ export function b() {}`,
    {},
    { 'src/lib/auth.ts': 'export function auth(req, res, next) {}' },
  );
  await project.generate();
  expect(noted).toEqual(['shadowed-name']);
  expect(project.read('src/routes/app.ts')).toMatch(/'\/a', auth, .*'\/b', libAuth, /s);
});
