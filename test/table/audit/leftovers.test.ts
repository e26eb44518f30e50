import { describe, expect, test } from 'vitest';
import { guards, scanned } from '../../support/project.js';

const TSOA = `import { Body, Controller, Get, Header, Hidden, Middlewares, NoSecurity, Path, Post,
  Query, Request, Res, Route, Security, SuccessResponse, Tags } from 'tsoa';`;
const NEST = `import { Body, Controller, Get, Header, HttpCode, Param, Query, Redirect, Req, UseFilters,
  UseGuards, UseInterceptors } from '@nestjs/common';`;
const ROUTING = `import { Authorized, CurrentUser, OnUndefined, QueryParam, UseAfter, UseBefore }
  from 'routing-controllers';`;

const FILES = {
  'package.json': { type: 'module', dependencies: { express: '5', tsoa: '6' } },
  'src/middleware/more.ts': guards('logger', 'roles'),
  'src/own/admin.ts': `import * as tsoa from '@tsoa/runtime';
    export default function AdminOnly() { return (...args) => tsoa.Middlewares(check)(...args); }`,
  'src/own/nest.ts': `import { applyDecorators, createParamDecorator, SetMetadata, UseGuards as use } from '@nestjs/common';
    import { Reflector } from '@nestjs/core';
    const guarded = () => use(Guard);
    export const Staff = () => applyDecorators(guarded());
    export const Needs = (name) => SetMetadata('needs', name);
    export const Plans = Reflector.createDecorator();
    export const Me = createParamDecorator((_, context) => context.user);`,
  'src/own/index.ts': `import { Security } from 'tsoa';
    export { default as AdminOnly } from './admin.js';
    export { Security as Locked } from 'tsoa';
    export * from './nest.js';
    export const Renamed = Security;
    export const Auth = { staff: () => Security('jwt', ['staff']), timed: () => Cached() };
    export function Cached() { return Loop(); }
    function Loop() { return Cached(); }`,
};
const OWN = `import { AdminOnly, Auth, Cached, Locked, Me, Needs, Plans, Renamed, Staff } from '../own/index.js';`;

const controller = (imports: string, body: string, head = '', parent = '') =>
  scanned(`${imports}\n${head}\nexport class A ${parent} {\n${body}\n}`, {}, FILES);
const warning = (hint: string) => [{ severity: 'warning', hint: expect.stringContaining(hint) }];

describe('a guard in a decorator', () => {
  test.each([
    [OWN, '@AdminOnly()', 'auth', 'admin'],
    [OWN, "@Locked('jwt')", 'logger', 'auth'],
    [OWN, "@Renamed('jwt')", 'logger', 'auth'],
    [OWN, '@Auth.staff()', 'logger', 'auth, roles(staff)'],
    [OWN, '@Staff()', 'auth', 'roles(staff)'],
    [OWN, "@Needs('admin')", 'auth', 'roles(needs, admin)'],
    [OWN, "@Plans(['pro'])", 'auth', "roles('plans', 'pro')"],
    [TSOA, "@Security('jwt')", 'logger', 'auth'],
    [TSOA, "@Security('jwt', ['admin'])", 'auth', 'auth, admin'],
    [TSOA, '@Middlewares(audit, throttle(5))', 'audit', 'audit, throttle'],
    [NEST, '@UseGuards(JwtAuthGuard, RolesGuard)', 'auth', 'auth, roles'],
    [ROUTING, '@Authorized()', 'logger', 'auth'],
    [ROUTING, '@UseBefore(AuditMiddleware)', 'auth', 'audit'],
  ])('%#: is a warning until the route has one like it', async (imports, decorator, other, own) => {
    const method = (names: string) => `/** @get /a @middleware ${names} */ ${decorator} a() {}`;
    expect((await controller(imports, method(other))).problems).toMatchObject(
      warning('@middleware'),
    );
    expect(await controller(imports, method(own))).toMatchObject({
      problems: [],
      noted: ['leftover-decorator'],
    });
  });

  test('counts on a class, on a parent class and on an overridden method', async () => {
    const routes = '/** @get /a @middleware admin */ a() {}\n/** @get /b */ b() {}';
    const onClass = await controller(OWN, routes, '@AdminOnly()');
    expect(onClass.problems).toMatchObject([
      {
        line: 2,
        message: expect.stringMatching(/@AdminOnly, which uses tsoa's Middlewares.*A\.b/),
      },
    ]);
    for (const base of ['@AdminOnly() class Base {}', 'class Base { @AdminOnly() b() {} }'])
      expect((await controller(OWN, routes, base, 'extends Base')).codes).toEqual([
        'warning:unguarded-route',
      ]);
  });

  test("a method's own @NoSecurity lifts its class's @Security", async () => {
    const body = '/** @get /a */ @NoSecurity() a() {}';
    expect((await controller(TSOA, body, "@Security('jwt')")).problems).toEqual([]);
    expect((await controller(TSOA, body, '/** @middleware auth */')).problems).toMatchObject(
      warning('@withoutMiddleware'),
    );
  });

  test("an edit to one's own decorator is seen through the cache", async () => {
    const { project } = await controller(OWN, '/** @get /a */ @AdminOnly() a() {}');
    expect((await project.attempt()).problems).toHaveLength(1);
    project.write({ 'src/own/admin.ts': 'export default function AdminOnly() { return wrap(); }' });
    expect((await project.attempt()).problems).toEqual([]);
  });
});

test.each([
  [TSOA, "/** @get /a */ a() {}\n@Get('x') x() {}", '@get /x'],
  [TSOA, "/** @get /a */ @Get('a') @Post('a') a() {}", '@post /a'],
  [TSOA, "/** @get /a */ @Get('all') a() {}", '@get /all'],
  [TSOA, "/** @post /a */ @SuccessResponse('201') a() { return 1; }", '@status(201)'],
  [
    TSOA,
    "/** @get /a @fromQuery(size) */ a(@Query('page_size') size: number) {}",
    "size='page_size'",
  ],
  [TSOA, '/** @get /a/{id} */ a(@Query() id: string) {}', '@fromQuery(id)'],
  [TSOA, '/** @get /a/{id} */ a(@Header() id: string) {}', '@fromHeader(id)'],
  [TSOA, '/** @post /a */ a(@Body() dto) {}', "@fromBody(dto='*')"],
  [TSOA, '/** @get /a */ a(@Request() req, @Res() res) {}', 'HttpError'],
  [NEST, '/** @post /a */ @HttpCode(202) a() {}', '@status(202)'],
  [NEST, "/** @get /a */ @Header('Cache-Control', 'no-store') a() {}", 'reply('],
  [NEST, "/** @get /a */ @Redirect('/b') a() {}", 'redirect('],
  [NEST, '/** @get /a */ @UseInterceptors(ClassSerializerInterceptor) a() {}', '@transform'],
  [NEST, '/** @get /a */ @UseFilters(Filter) a() {}', 'HttpError'],
  [NEST, "/** @get /a/{id} */ a(@Param('id', ParseUUIDPipe) id: string) {}", 'ParseUUIDPipe'],
  [OWN, '/** @get /a */ a(@Me() me) {}', '@inject(me)'],
  [ROUTING, '/** @get /a */ @OnUndefined(404) a() {}', 'HttpError(404)'],
  [ROUTING, '/** @get /a */ @UseAfter(Log) a() {}', 'terminate'],
  [ROUTING, '/** @get /a */ a(@CurrentUser() user) {}', '@inject(user)'],
])('%#: a lost effect is a warning with our spelling', async (imports, body, hint) => {
  expect((await controller(imports, body)).problems).toMatchObject(warning(hint));
});

test.each([
  [
    TSOA,
    "/** @post /a/{id} @status(201) */ @SuccessResponse('201') @Post('a/{id}') a(@Path() id: number, @Body() body: { a: 1 }, @Request() req) {}",
  ],
  [TSOA, "/** @get /a @fromHeader(key='x-key') */ a(@Header('X-Key') key: string) {}"],
  [NEST, "/** @delete /a/{id} */ @HttpCode(204) a(@Param('id', ParseIntPipe) id: number) {}"],
  [NEST, '/** @get /a */ a(@Query() query: { page?: number }) {}'],
  [NEST, '/** @get /a */ a(@Req() req) {}'],
  [NEST, '/** @post /a */ @HttpCode(HttpStatus.OK) a() { return 1; }'],
  [ROUTING, "/** @get /a @fromQuery(page) */ a(@QueryParam('page') page: number) {}"],
])('%#: decorators that tags have replaced share one note', async (imports, body) => {
  expect(await controller(imports, body)).toMatchObject({
    problems: [],
    noted: ['leftover-decorator'],
  });
});

test('a prefix and the document', async () => {
  const body = '/** @get /a */ @Hidden() a() {}';
  const lost = await controller(TSOA, body, "@Route('users') @Tags('Users')");
  expect(lost.problems).toMatchObject(warning('@group /users'));
  expect(lost.notes).toMatchObject([{ hint: expect.stringMatching(/@hidden for.*@tag\(…\) for/) }]);
  const kept = await controller(TSOA, body, "/** @group /api/users */ @Route('users')");
  expect(kept.problems).toEqual([]);
  const forgotten = await controller(TSOA, '@Get() a() {}', '/** @group /users */');
  expect(forgotten.problems).toMatchObject(warning('@get /'));
});

test.each([
  [TSOA, "@Get('a') @Security('jwt') a() { this.setStatus(404); }", 'extends Controller'],
  [OWN, '/** @get /a */ @Cached() @Auth.timed() a() {}', ''],
  ["import { Get } from 'another';", "/** @get /a */ a() {}\n@Get('b') b() {}", ''],
  [
    'class Controller { setStatus() {} }',
    '/** @get /a */ a() { this.setStatus(4); }',
    'extends Controller',
  ],
  [TSOA, '/**\n * @get /a\n * @Query kind lists by kind\n */ a() {}', ''],
])('%#: what is not ported, or not theirs, is left alone', async (imports, body, parent) => {
  expect(await controller(imports, body, '', parent)).toMatchObject({ problems: [], notes: [] });
});

describe("tsoa's Controller", () => {
  const BASE = `import * as tsoa from 'tsoa';
    class Base extends tsoa.Controller { protected fail() { super.setStatus(404); } unused() { this.setStatus(500); } }`;

  test.each([
    '/** @get /a */ a() { this.setStatus(404); }',
    "/** @get /a */ a() { this.setHeader('x', 'y'); }",
    '/** @get /a */ a() { const self = this; return load().catch(function () { self.setStatus(code); }); }',
    '/** @get /a */ a = () => this.fail();',
    "constructor() { super(); this.setHeader('x', 'y'); }\n/** @get /a */ a() {}",
  ])('%s is an error', async (body) => {
    expect((await controller(BASE, body, '', 'extends Base')).problems).toMatchObject([
      { severity: 'error', code: 'leftover-call', hint: expect.stringContaining('reply(') },
    ]);
  });

  test.each([
    ['/** @post /a @status(201) */ a() { this.setStatus(201); return 1; }', ['leftover-call']],
    ['/** @delete /a */ a() { this.setStatus(204); }', ['leftover-call']],
    ['/** @get /a */ a() { this.fail(); return reply(1, { status: this.getStatus() }); }', []],
  ])('%s answers as it did', async (body, noted) => {
    expect(await controller(BASE, body, '', 'extends Base')).toMatchObject({ problems: [], noted });
  });
});

test("class-validator's constraints and class-transformer's @Exclude", async () => {
  const source = (tags: string) => `import { Dto } from '../dto.js';
    /** @post /a ${tags} */ export function a(body: Dto): Promise<Dto[]> {}
    export function hide() {}`;
  const files = {
    'src/middleware/more.ts': guards('validateDto'),
    'src/dto.ts': `import { IsEmail, IsString, Max, MinLength } from 'class-validator';
      import { Exclude } from 'class-transformer';
      class Base { @IsString() @IsEmail() email: string; }
      export class Dto extends Base {
        @Max(50) size: number = 10;
        /** @minLength 2 */ @MinLength(2) name: string;
        @IsString() @Exclude() hash: string;
      }`,
  };
  const { problems } = await scanned(source(''), {}, files);
  expect(problems.map(({ message }) => /@\w+/.exec(message)![0])).toEqual([
    '@IsEmail',
    '@Max',
    '@Exclude',
  ]);
  const handled = await scanned(source('@middleware validateDto @transform(hide)'), {}, files);
  expect(handled.problems).toEqual([]);
});

test.each([
  ['/** @path /a */ deleteProduct() {}', ['warning:implied-method']],
  ['/** @route /a */ postComment() {}', ['warning:implied-method']],
  ['/** @path /a @method GET */ deleteForm() {}\n/** @get /b */ postList() {}', []],
  ['/** @path /a */ getIndex() {}\n/** @path /b */ posts() {}', []],
  ['/** @path /a */ getIndex() {}\nmiddlewareAuth() {}', ['warning:unused-middleware']],
  ['/** @path /a */ getIndex() { this.middlewareAuth(); }\nmiddlewareAuth() {}', []],
  ['/** @path /a */ groupAdmin() { return AdminController; }', ['warning:unused-group']],
  ['/** @path /a */ getIndex() {}\ngroupByDay(rows) { return rows; }', []],
])("Routeller's method names: %j", async (body, codes) => {
  expect((await controller('', body)).codes).toEqual(codes);
});

test.each([
  ['@put /a/{id}', 'id: number, params: { name?: string }', 'name it body'],
  ['@put /a/{id}', 'id: number, params: { name: string }', 'name it body'],
  ['@get /a', 'params: { page?: number }', 'name it query'],
  ['@get /a @get /b/{id}', 'params: { id?: number }', undefined],
  ['@put /a @fromBody(params)', 'params: { name?: string }', undefined],
])('params with no field in the path: %s (%s)', async (tags, parameters, hint) => {
  const { problems } = await scanned(`/** ${tags} */ export function a(${parameters}) {}`);
  expect(problems).toMatchObject(
    hint ? [{ severity: 'error', hint: expect.stringContaining(hint) }] : [],
  );
});
