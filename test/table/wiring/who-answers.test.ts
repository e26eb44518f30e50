import { describe, expect, test } from 'vitest';
import { Project, scanned } from '../../support/project.js';

const TYPES = `import type { Request } from 'express';
  import type { Row, WithSession } from 'zod';
  export interface User { id: number; name: string }
  export interface NewTask { title: string; body: string }
  export interface CreateTaskRequest extends NewTask {}
  export interface Authed extends Request { user: User }
  export type Tenanted = Omit<Authed, 'user'> & { tenant: string };
  export type Stored = Row | null;
  export type Sessioned = WithSession<Request>;
  export class Dto { name = ''; }`;
const HEAD = `import type { User, NewTask, CreateTaskRequest, Authed, Tenanted, Stored, Sessioned, Dto } from '../types.js';
  const dropping = (fn) => (req, res, next) => { Promise.resolve(fn(req, res, next)).catch(next); };
  const sending = (fn) => async (req, res) => { res.json(await fn(req)); };
  const logIn = (req, res) => { res.cookie('a', 1); return find(); }, list = (ctx) => find(ctx.query);
  const refuse = (res) => res.status(403).end();\n`;

/** One project for a table of handlers, each on a line of its own. */
async function tried(handlers: string[], generates = false) {
  const lines = handlers.map(
    (code, index) => `/** @post /${index}/{id} */ export const h${index} = ${code};`,
  );
  const project = new Project({
    'src/types.ts': TYPES,
    'src/controllers/a.ts': HEAD + lines.join('\n'),
  }).install('zod');
  const { problems, notes } = generates ? await project.generate() : await project.scan();
  const output = generates ? project.read('src/routes/app.ts') : '';
  return handlers.map((code, index) => ({
    code,
    call: new RegExp(`\\w+\\(h${index}\\b[^;]*(?=\\);)|h${index}(?=\\);)`)
      .exec(output)?.[0]
      .replace(`h${index}`, 'h'),
    said: [...problems, ...notes]
      .filter(({ line }) => line === index + 6)
      .map(({ severity, message }) => `${severity}: ${message}`)
      .join(),
  }));
}

describe('who sends the result', () => {
  test.each([
    [
      'h',
      '(req, res) => res.json(1)',
      '(req, res) => { if (!req.user) return res.status(401).end(); res.ok(); }',
      '(a, b) => b.json(1)',
      '(req, res, next) => load().then((x) => res.json(x)).catch(next)',
      '(req, res) => fail(res, 400)',
      '(req, res) => other(req, res)',
      '(req, res) => refuse(res)',
      '(req, res) => open().pipe(res)',
      '(req, res) => waiting.push(res)',
      '(req, res) => { keep(res); return true; }',
      '(req, res) => { const query = db.run((rows) => res.json(rows)); return query; }',
      '(req, res) => { res.sendFile(path); return path; }',
      '(req) => req.res.json(1)',
      '(...args: any[]) => { args[1].end(); }',
      '(req, ...others: unknown[]) => { others[0].end(); }',
      '(req) => { const { res } = req; setTimeout(() => res.end()); }',
      '(req, res) => { req.next(); }',
      '(req, res) => { const out = res.status(201); setTimeout(() => out.end()); }',
      '(ctx) => { if (!ctx.state.found) return null; ctx.body = 1; }',
      '(ctx) => { ctx.status = 403; return false; }',
      '(req, out: { write(text: string): void; end(): void }) => { out.end(); }',
      '({ params, tenant }: Tenanted, res) => res.json(params)',
      '(socket: WebSocket, request) => { socket.send(1); }',
      'dropping(async (req, res) => { res.json(1); })',
      'fromPackage(options)',
    ],
    [
      'sendResult(h)',
      '(req, res) => ({ a: res.locals.a })',
      "(req, res) => { res.status(201).cookie('a', 1); return find(); }",
      '(req, res) => fetch(url).then((res) => res.json())',
      '(req, res) => { const out = res; out.status(201); return find(); }',
      '(r: Authed) => r.user',
      '(signedIn: Tenanted) => load(signedIn.tenant)',
      '(given: Sessioned) => 1',
      '({ params }) => params',
      '(given: { user: User }) => given.user',
    ],
    [
      "sendResult(h, { send: 'unlessAnswered' })",
      '(req, res) => { if (!req.user) return res.sendStatus(401); return find(); }',
      '(req, res, next) => (req.user ? find() : next())',
      '(ctx) => list(ctx)',
      'function (ctx) { return this.users.list(ctx); }',
    ],
    [
      "sendResult(h, { send: 'ifAny' })",
      '(req, res) => { if (req.query.file) return res.download(path); return find(); }',
      '(req, res) => { if (req.query.file) res.download(path); else return find(); }',
      '(req, res) => signIn(user, res)',
      'async (req, res) => { return await logIn(req, res); }',
      '(req, res, next) => load().catch(next)',
      'sending((user: User) => user)',
      'dropping(async (req, res) => { if (req.aborted) return null; return res.json(1); })',
    ],
  ])('%s', async (call, ...handlers) => {
    expect(await tried(handlers, true)).toEqual(handlers.map((code) => ({ code, call, said: '' })));
  });

  test('what would not be answered, or gets the request by mistake, is reported', async () => {
    const unbound = /^error: Nothing gives/;
    const cases: [string, RegExp][] = [
      ['(user: User) => user', unbound],
      ['(dto: NewTask, res) => res.json(dto)', unbound],
      ['(dto: CreateTaskRequest) => dto', unbound],
      ['(dto: Partial<Dto>) => dto', unbound],
      ['(rows: Stored) => rows', unbound],
      ['(users: User[]) => users', unbound],
      ['(file: Express.Multer.File) => file', unbound],
      ['(req, page = 1) => page', unbound],
      ['(dto, req) => dto', unbound],
      ['({ title }: NewTask) => title', /^error: .*"title".*destructured/],
      ['dropping(async () => find())', /^error: dropping drops what/],
      [
        'dropping(async (req, res, next) => { if (!req.user) return next(); return find(); })',
        /^error: dropping drops what/,
      ],
      ['() => (req, res) => res.end()', /^error: .* returns a function/],
      ['(dto) => save(dto)', /^note: .*"dto" .* gets the framework's own request/],
      ['(request: CreateTaskRequest) => 1', /^note: .*"request"/],
      ['dropping(async () => { save(); })', /^note: .*only dropping could answer/],
      ['(req, res) => { setTimeout(() => res.end()); return {}; }', /^note: .*answer later/],
    ];
    expect(await tried(cases.map(([code]) => code))).toEqual(
      cases.map(([code, said]) => ({ code, call: undefined, said: expect.stringMatching(said) })),
    );
  });
});

describe('what could not work at run time', () => {
  test.each([
    ['/** @get /d/{action?} */ export function a(action: string) {}', /may be left out/],
    [
      '/** @get /d[/{id}] */ export function a({ id }: { id: number }) {}',
      /may be left out|no parameter/,
    ],
    [
      'export class T {}\n/** @get / @transform(T) */ export function a() {}',
      /no public transform/,
    ],
    [
      'export class A { schema = make();\n/** @post / @validate(body=this.schema) */ a() {} }',
      /belongs to an instance/,
    ],
    ['export class A {\n/** @get / */ a = [first, second]; }', /array on an instance/],
    ['/** @bind post */ export class Post {}', /static method find/],
    ['/** @bind post */ export class Post { find() {} }', /needs an instance/],
    ['/** @model(psot) */ export class A {\n/** @get /{post} */ a() {} }', /No route .* \{psot\}/],
  ])('%s', async (source, message) => {
    const { problems } = await scanned(`import 'x';\n${source}`);
    expect(problems).toMatchObject([
      { severity: 'error', message: expect.stringMatching(message) },
    ]);
  });

  test('but an untyped parameter may go without an optional route parameter', async () => {
    const { project } = await scanned('/** @get /d/{action?} */ export function a(action) {}');
    await project.generate();
    expect(project.read('src/routes/app.ts')).toContain(
      "fromRoute(req, 'action', optional(present))",
    );
  });
});
