import { beforeAll, expect, test } from 'vitest';
import { answersOf, generatedDocument, ref } from '../support/openapi.js';
import { doc, Project } from '../support/project.js';

const MODELS = `export interface User { id: number; name: string }
export interface Conflict { with: number }
export interface Page<T> { items: T[]; next?: string }
export class Money { constructor(private cents: number) {} toJSON() { return { amount: this.cents / 100 }; } }
export class Row { at = new Date(); price = new Money(1); note: string | undefined; gaps: (number | undefined)[] = []; seen = new Set<string>(); get label() { return ''; } save() {} }
export interface Circle { kind: 'circle'; r: number }
export type Shape = Circle | { kind: 'square' | 'box'; side: number };
export interface Settings { /** @default 1 */ level: number }
export interface Profile { settings: Settings; user: User }
export declare const user: User;`;

const JSON_200 = '200 application/json';
const TEXT = { type: 'string' };
const BINARY = { type: 'string', format: 'binary' };
const list = (items: object) => ({ type: 'array', items });
const events = (items: object) => expect.objectContaining({ contentSchema: list(items) });
const PROBLEM = 'application/problem+json';

/** A handler's tags, what follows its name, and its answers. */
const HANDLERS: [tags: string, code: string, answers: object][] = [
  ['', '(): Promise<User[]> { return null!; }', { [JSON_200]: list(ref('User')) }],
  ['', '() { return user; }', { [JSON_200]: ref('User') }],
  ['', '(): User | undefined { return user; }', { [JSON_200]: ref('User'), 204: null }],
  ['', '() {}', { 204: null }],
  ['@status(202)', '(): void {}', { 202: null }],
  ['', '(): string { return ""; }', { '200 text/plain': TEXT }],
  ['', '() { return new Date(); }', { [JSON_200]: { type: 'string', format: 'date-time' } }],
  ['', '() { return new Set([user]); }', { [JSON_200]: list(ref('User')) }],
  ['', '() { return Buffer.from(""); }', { '200 application/octet-stream': BINARY }],
  [
    '',
    '() { return new File([], "a"); }',
    { '200 application/octet-stream': BINARY, '200 */*': BINARY },
  ],
  ['', '() { return new Response(); }', { '200 */*': {}, default: null }],
  [
    '',
    '(): AsyncIterable<User> { return null!; }',
    { '200 text/event-stream': events(ref('User')) },
  ],
  ['', '() { return redirect("/", 303); }', { 303: null }],
  [
    '@status(201)',
    '() { return reply(user, { headers: {} }); }',
    { '201 application/json': ref('User') },
  ],
  [
    '',
    '() { return user.id ? reply(user, { status: 201 }) : user.name ? redirect("/") : reply({ with: 1 } as Conflict, { status: 409 }); }',
    { '201 application/json': ref('User'), 302: null, '409 application/json': ref('Conflict') },
  ],
  [
    '@transform(toName)',
    '() { return user.id ? user : null; }',
    { '200 text/plain': TEXT, 204: null },
  ],
  [
    '@transform(wrap)',
    '() { return reply(user, { status: 202 }); }',
    {
      '202 application/json': {
        type: 'object',
        required: ['data'],
        properties: { data: ref('User') },
      },
    },
  ],
  ['', '(_req: Request, res: Res<User[]>) { res.json([]); }', { [JSON_200]: list(ref('User')) }],
  ['', '(_req: Request, res: Res) { res.json([]); }', { '200 */*': {}, default: null }],
  [
    '@returns {Page<User>} A page',
    '(_req: Request, res: Res) { res.json([]); }',
    { [JSON_200]: ref('PageOfUser') },
  ],
  [
    '',
    '() { return reply("", { headers: { "Content-Type": "text/html; charset=utf-8" } }); }',
    { '200 text/html': TEXT },
  ],
  [
    '',
    '(): Reply<string, 202> { return reply("", { status: 202 }); }',
    { '202 text/plain': TEXT, '202 */*': TEXT },
  ],
  [
    '',
    '() { if (user.id) throw new HttpError(410, "It is gone."); return reply(user, { headers: { ETag: "1" }, cookies: { sid: null } }); }',
    { [JSON_200]: ref('User'), [`410 ${PROBLEM}`]: ref('HttpProblem') },
  ],
  ['@response 200 text/csv', '() { return String(1); }', { '200 text/csv': TEXT }],
  [
    '@response 404 - No such user\n * @response 409 {Conflict}',
    '() { return user; }',
    {
      [JSON_200]: ref('User'),
      [`404 ${PROBLEM}`]: ref('HttpProblem'),
      '409 application/json': ref('Conflict'),
      [`409 ${PROBLEM}`]: { allOf: [ref('HttpProblem'), ref('Conflict')] },
    },
  ],
  [
    '@response 201 {{ made: User }}\n * @response 4XX - Refused',
    '(_req: Request, res: Res) { res.json([]); }',
    {
      '201 application/json': expect.objectContaining({ properties: { made: ref('User') } }),
      '4XX': null,
    },
  ],
];

const FILES = {
  'src/models.ts': MODELS,
  'src/admin/user.ts': 'export interface Role { admin: true }',
  'src/shop/user.ts': 'export interface Role { buyer: true }\nexport interface 用户 { a: 1 }',
  'src/middleware/transforms.ts': `import type { User } from '../models.js';
export const toName = (user: User) => user.name;
export const wrap = <T>(data: T) => ({ data });`,
  'src/controllers/a.ts': `import type { Request, Response as Res } from 'express';
import { HttpError, redirect, reply, type Reply } from '../routes/docroute/http.js';
import { Row, user, type Conflict, type Page, type Profile, type Shape, type User } from '../models.js';
import type { Role } from '../admin/user.js';
import type { Role as Other, 用户 } from '../shop/user.js';
${HANDLERS.map(([tags, code], at) => `${doc(`@get /${at}`, tags)}export function h${at}${code}`).join('\n')}
/** @get /row */ export function row() { return new Row(); }
/** @put /shape */ export function shape(body: Shape) { return body; }
/** @put /profile */ export function profile(body: Profile) { return body; }
/** @get /roles */ export function roles(): [Role, Other, 用户] { return null!; }`,
  'src/controllers/b.js': `import { reply } from '../routes/docroute/http.js';
/** @typedef {{ sum: number }} Total */
${doc('@get /js', '@response 402 {Array<Total>}')}export function js() { return reply(/** @type {Total} */ ({ sum: 1 }), { status: 201 }); }`,
};

let project: Project, paths, schemas, result;

beforeAll(async () => {
  project = new Project(FILES);
  ({
    paths,
    result,
    components: { schemas },
  } = await generatedDocument(project));
});

test.each(HANDLERS.map((row, at) => [...row, at] as const))(
  '%s %s',
  (_tags, _code, answers, at) => {
    expect(answersOf(paths[`/${at}`].get)).toEqual(answers);
  },
);

test('responses have their descriptions and their headers', () => {
  const responsesOf = (text: string) =>
    paths[`/${HANDLERS.findIndex((row) => row.slice(0, 2).join().includes(text))}`].get.responses;
  expect(result.problems).toEqual([]);
  expect(responsesOf('No such')[404].description).toBe('No such user');
  expect(responsesOf('gone')[410].description).toBe('It is gone.');
  expect(Object.keys(responsesOf('gone')[200].headers)).toEqual(['Set-Cookie', 'ETag']);
  expect(responsesOf('A page')[200].description).toBe('A page');
  expect(responsesOf('303')[303].headers).toHaveProperty('Location');
});

test('a JavaScript handler has its reply and its tags read too', () => {
  expect(answersOf(paths['/js'].get)).toMatchObject({
    '201 application/json': ref('Total'),
    '402 application/json': list(ref('Total')),
  });
});

test('a result is described as JSON carries it', () => {
  expect(schemas.Row).toEqual({
    type: 'object',
    required: ['at', 'price', 'gaps', 'seen'],
    properties: {
      at: { type: 'string', format: 'date-time' },
      price: { type: 'object', required: ['amount'], properties: { amount: { type: 'number' } } },
      note: TEXT,
      gaps: list({ type: ['number', 'null'] }),
      seen: { type: 'object' },
    },
  });
});

test('a discriminated union leads to a component for each member', () => {
  const [circle, square] = [ref('Circle'), ref('ShapeSquare')];
  expect(schemas.Shape).toEqual({
    oneOf: [circle, square],
    discriminator: {
      propertyName: 'kind',
      mapping: { circle: circle.$ref, square: square.$ref, box: square.$ref },
    },
  });
});

test('a type has a second component only where a request needs less than a result has', () => {
  expect(schemas.Settings.required).toEqual(['level']);
  expect(schemas.SettingsInput.required).toBeUndefined();
  expect(schemas.ProfileInput.properties).toEqual({
    settings: ref('SettingsInput'),
    user: ref('User'),
  });
  expect(Object.keys(schemas).filter((name) => name.endsWith('Input'))).toHaveLength(2);
});

test('namesakes are told apart by their folders, and every name is one that OpenAPI allows', () => {
  expect(answersOf(paths['/roles'].get)[JSON_200].prefixItems).toEqual(
    ['AdminRole', 'ShopRole', 'u7528u6237'].map(ref),
  );
});

test('a first run, a cached one and an uncached one give the same bytes', async () => {
  const openapi = { output: 'openapi.json' };
  for (const cache of [true, false])
    expect(await project.attempt({ openapi, cache, check: true })).toMatchObject({
      ok: true,
      stale: [],
    });
});

test('a type in a tag that cannot be found or read is reported there', async () => {
  const source = `${doc('@get /a', '@response 409 {Missing}', '@response 410 {Array<}', '@response 411 {Array<{ a: 1 }>}', '@response {Object} 200', '@responds 200')}export function a() { return 1n; }`;
  const { result, paths } = await generatedDocument(
    new Project({ 'src/controllers/a.ts': source }),
  );
  expect(result.problems).toMatchObject([
    { severity: 'warning', line: 3, message: expect.stringContaining('Missing') },
    { severity: 'warning', line: 4, message: expect.stringContaining('Array<') },
  ]);
  expect(result.notes).toEqual([]);
  expect(answersOf(paths['/a'].get)['411 application/json'].type).toBe('array');
});

test.each([
  [
    'fastify',
    "import type { FastifyReply } from 'fastify';",
    '(_req: unknown, reply: FastifyReply<{ Reply: { 201: User; 404: { why: string } } }>) { reply.code(201).send({ id: 1 }); }',
    ['201', '404'],
  ],
  [
    'koa',
    "import type { ParameterizedContext } from 'koa';",
    '(ctx: ParameterizedContext<object, object, User>) { ctx.body = { id: 1 }; }',
    ['200'],
  ],
  [
    'hono',
    "import type { Context } from 'hono';",
    "(c: Context) { return c.req.path ? c.json({ id: 1 } as User) : c.json({ why: '' }, 404); }",
    ['200', '404'],
  ],
] as const)(
  "what a handler sends through %s is read from that framework's types",
  async (target, head, code, statuses) => {
    const source = `${head}\ninterface User { id: number }\n/** @get /a */\nexport function a${code}`;
    const { paths, components } = await generatedDocument(
      new Project({ 'src/controllers/a.ts': source }, target),
    );
    const answers = answersOf(paths['/a'].get);
    expect(Object.keys(answers)).toEqual(statuses.map((status) => `${status} application/json`));
    const [first] = Object.values(answers);
    expect((first.$ref ? components.schemas.User : first).required).toEqual(['id']);
  },
);
