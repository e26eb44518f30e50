import { beforeAll, expect, test } from 'vitest';
import { doc, Project, scanned, TARGETS } from '../support/project.js';
import { projectWithKit, serve } from '../support/serve.js';

const MODELS = `export interface User { id: number; name: string; friend?: User | null }
export interface Admin { id: number; hash: string; level: number }
export type Event = { kind: 'joined'; user: User } | { kind: 'reset'; hash: string };
export const row = { id: 1, name: 'Ann', hash: 'x', friend: null };
export class Entity { id = 1; name = 'Ann'; private hash = 'x'; check() { return this.hash; } }
export class Model { dataValues = row; toJSON() { return this.dataValues; } }`;

const ANN = { id: 1, name: 'Ann', friend: null };

/** A handler's tags, what follows its name, and what is sent. */
const HANDLERS: [tags: string, code: string, sent: unknown][] = [
  ['', '(): User { return row; }', ANN],
  [
    '',
    '(): Promise<User[]> { return Promise.resolve([row, { ...row, friend: row }]); }',
    [ANN, { ...ANN, friend: ANN }],
  ],
  [
    '',
    '() { const user: User = row; return { user, at: new Date(0) }; }',
    { user: ANN, at: '1970-01-01T00:00:00.000Z' },
  ],
  ['', "(): Omit<typeof row, 'hash'> { return row; }", ANN],
  ['', '(): Record<string, User> { return { a: row }; }', { a: ANN }],
  ['', '(): [User, number] { return [row, 1, row] as never; }', [ANN, 1]],
  ['', "(): Map<string, User> { return new Map([['a', row]]); }", { a: ANN }],
  ['', '(): Set<User> { return new Set([row]); }', [ANN]],
  ['', '(): User | Admin { return row; }', ANN],
  [
    '',
    "(): Event { return { ...row, kind: 'joined' as const, user: row }; }",
    { kind: 'joined', user: ANN },
  ],
  [
    '',
    '(): { id: number; extra: unknown } { return { ...row, extra: { a: 1 } }; }',
    { id: 1, extra: { a: 1 } },
  ],
  ['', '() { return new Entity(); }', { id: 1, name: 'Ann' }],
  ['', '(): User { return new Model() as never; }', ANN],
  ['', '() { return reply<User, 201>(row, { status: 201 }); }', ANN],
  ['@transform(toUser)', '() { return row; }', ANN],
  ['@transform(toReply)', '() { return row; }', ANN],
  ['', '(req: Incoming): User { return req && row; }', ANN],
  ['', '() { return new Date(0); }', '1970-01-01T00:00:00.000Z'],
  ['', '(): User | Record<string, string> { return row; }', ANN],
  ['', '(): User | (User & { hash: number }) { return row; }', ANN],
  ['', '(): User | Record<string, never> { return row; }', ANN],
  ['', '(): User | Record<string, unknown> { return row; }', ANN],
  [
    '',
    "(): User | Record<string, string> { return { name: 'taken', bio: 'long' }; }",
    { name: 'taken', bio: 'long' },
  ],
  // A driver has given text for a number.
  [
    '',
    "(): User | Record<string, string> { return { id: '1', name: 'Ann', hash: 'x' }; }",
    { id: '1', name: 'Ann' },
  ],
  // It fits neither member.
  ['', "(): User | Admin { return { id: 1, hash: 'x' } as never; }", { id: 1 }],
  ['@response 200 {User}', '() { return row; }', ANN],
  ['@response 200 {User[]}', '() { return JSON.parse(JSON.stringify([row])); }', [ANN]],
  ['@response 4XX {User}', '() { return reply(row, { status: Number(404) }); }', ANN],
  ['@response 409 {Admin}', '(): User { return row; }', ANN],
  [
    '',
    '() { return row.id ? reply(toUser(row), { status: 200 }) : reply(row, { status: 201 }); }',
    ANN,
  ],
  [
    '',
    '() { return row.id ? reply(errors, { status: 422 }) : toUser(row); }',
    { id: 'a', name: 'b', hash: 'c' },
  ],
];

const FILES = {
  'src/models.ts': MODELS,
  'src/controllers/a.ts': `import type { Incoming } from '../kit.js';
import { Entity, Model, row, type Admin, type Event, type User } from '../models.js';
import { reply } from '../routes/docroute/http.js';
export const toUser = (given: typeof row): User => given;
const errors: Record<string, string> = { id: 'a', name: 'b', hash: 'c' };
export const toReply = async (given: typeof row) => reply(toUser(given));
${HANDLERS.map(([tags, code], at) => `${doc(`@get /${at}`, tags)}export function h${at}${code}`).join('\n')}
/** @get /events */ export async function* events(): AsyncGenerator<User> { yield row; }
type Chain = { next?: Chain; id: number } | { next?: Chain; name: string };
/** @get /chain */ export function chain(): Chain { return Array.from({ length: 60 }).reduce<Chain>((next) => ({ ...row, next }), row); }
/** @get /typed */ export const typed: () => User = () => row;
/** @get /lie */ export function lie(): { owner: string } { return { owner: row as never }; }
/** @get /void */ export function none(): void { return row as never; }
/** @get /bytes */ export function bytes(): Uint8Array { return new Uint8Array([104, 105]); }`,
};

const projects = new Map<string, Project>();
beforeAll(async () => {
  for (const target of TARGETS) {
    const project = projectWithKit(target, FILES);
    const { notes } = await project.generate({ trimResults: true });
    expect(notes).toMatchObject([{ message: expect.stringMatching(/h19 is a union .* "hash"/) }]);
    projects.set(target, project);
  }
});

test.each(TARGETS)('%s sends only the fields that a result type has', async (target) => {
  const send = await serve(projects.get(target)!.transpile());
  for (const [at, [, code, sent]] of HANDLERS.entries())
    expect((await send(`GET /${at}`)).json, code).toEqual(sent);
  expect((await send('GET /typed')).json).toEqual(ANN);
  // Work that doubled with each level of a union would never end.
  const { text: chain } = await send('GET /chain');
  expect([chain.match(/Ann/g)?.length, chain.includes('hash')]).toEqual([61, false]);
  expect((await send('GET /13')).status).toBe(201);
  expect((await send('GET /events')).text).toBe(`data: ${JSON.stringify(ANN)}\n\n`);
  expect((await send('GET /bytes')).text).toBe('hi');
  for (const path of ['/lie', '/void']) {
    const { status, text } = await send(`GET ${path}`);
    expect([status, text.includes('hash')]).toEqual([500, false]);
  }
});

test('the output compiles, and follows an edit to a result type', async () => {
  const project = projects.get('hono')!;
  expect(await project.tsc('--noEmit')).toMatchObject({ status: 0, stdout: '' });
  project.write({ 'src/models.ts': MODELS.replace('name: string; ', '') });
  expect((await project.generate({ trimResults: true })).written).toEqual([
    'src/routes/docroute/results.ts',
  ]);
});

test('without the option, nothing is generated for it', async () => {
  const project = projects.get('koa')!;
  await project.generate();
  expect(JSON.stringify(project.tree())).not.toMatch(/keepOnly|withFields/);
});

test('whatever would go out untrimmed is reported', async () => {
  const { problems, notes } = await scanned(
    `import type { Response } from 'express';
    /** @get /a */ export function a() { return JSON.parse(''); }
    /** @get /b */ export function b() { return { user: JSON.parse('') }; }
    /** @get /c */ export function c(): Missing { return null!; }
    /** @get /d */ export function d(_req, res: Response<{ id: 1 }>) { res.json({ id: 1 }); }
    /** @get /e */ export function e(): { at: URLSearchParams } { return null!; }
    /** @get /f */ export function f(): unknown { return JSON.parse(''); }
    /** @get /g */ export function g(_req, res) { res.json({}); }
    /** @get /h */ export function h() { return fetch(''); }
    /** @get /i */ export function i(): object { return {}; }
    /** @get /j */ export function j(): { toJSON(): object } { return null!; }
    /** @get /k
     * @response 200 {{ id: number }} */ export function k() { return [{ id: 1 }]; }
    /** @get /l
     * @response 200 {Missing} */ export function l() { return { id: 1 }; }
    /** @get /m */ export function m(): { id: 1 }[] | { id: 1; hash: string }[] { return []; }
    /** @get /n */ export function n(): { ok: true } | { ok: false; why: string } { return null!; }`,
    { trimResults: true },
  );
  expect(
    [...problems, ...notes].map(({ severity, line, message }) => `${severity} ${line} ${message}`),
  ).toEqual([
    expect.stringMatching(/^warning 2 .* untrimmed/),
    expect.stringMatching(/^warning 3 "user" in/),
    expect.stringMatching(/^error 4 .*Missing/),
    expect.stringMatching(/^warning 5 .*sends that itself/),
    expect.stringMatching(/^warning 6 "at" .*URLSearchParams/),
    expect.stringMatching(/^warning 11 .*whose fields cannot be told/),
    expect.stringMatching(/^warning 13 .*nothing in common/),
    expect.stringMatching(/^warning 15 The @response 200 of l .*Missing/),
    expect.stringMatching(/^note 7 /),
    expect.stringMatching(/^note 8 g and 1 other handler/),
    expect.stringMatching(/^note 10 .* the type object/),
    expect.stringMatching(/^note 16 .*"hash" is sent whenever/),
  ]);
});
