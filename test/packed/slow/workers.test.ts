// The recipe for Cloudflare Workers, bundled and served by the real workerd.
import { Agent } from 'node:http';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { expectAnswers, formOf } from '../../docs/reader.js';
import { blocksIn } from '../../support/manual.js';
import { load } from '../../support/project.js';
import { clientOf, type Client } from '../../support/serve.js';
import { bareProject, DOCROUTE, sh } from '../support/shell.js';

const PAGE = 'docs/recipes/workers.md';

const project = bareProject({
  ...blocksIn(PAGE, 'worker'),
  'package.json': {
    type: 'module',
    dependencies: { hono: '4', zod: '4' },
    // Miniflare 5 needs Node 22.
    devDependencies: { '@cloudflare/workers-types': '4', miniflare: '4' },
  },
  'docroute.config.json': { trimResults: true },
  // The types of a Worker alone, with neither Node's nor the DOM's.
  'tsconfig.json': {
    compilerOptions: {
      lib: ['ES2023'],
      module: 'NodeNext',
      types: ['@cloudflare/workers-types/latest'],
      strict: true,
      skipLibCheck: true,
      noEmit: true,
    },
    include: ['src'],
  },
  // What `wrangler types` declares of the bindings.
  'src/env.d.ts':
    'declare namespace Cloudflare { interface Env { NOTES: KVNamespace; API_TOKEN: string } }',
  'src/controllers/more.ts': `import { z } from 'zod';
import { redirect, reply } from '../routes/docroute/http.js';
import { route } from '../routes/docroute/urls.js';
export const Name = z.object({ name: z.string().trim().min(1) });
const user = { id: 7n, since: new Date(0), hash: 'x' };

/** @get /runtime */
export const runtime = () => [navigator.userAgent, 'process' in globalThis, 'Buffer' in globalThis];
/** @get /user name=user */
export const showUser = (): { id: bigint; since: Date } => user;
/** @get /me */
export const me = () => redirect(route('user'));
/** @post /names @validate(body=Name) */
export const addName = (body: z.infer<typeof Name>) => body;
/** @post /echo */
export const echo = (body: { file: File }): File => body.file;
/** @post /size */
export const size = (body: Uint8Array) => ({ size: body.length });
/** @get /visits @fromCookie(visits) */
export const visit = (visits = 0) => reply({ visits }, { cookies: { visits: String(visits + 1) } });
/** @get /events */
export async function* events(): AsyncGenerator<{ n: number }> { yield { n: 1 }; yield { n: 2 }; }
/** @get /broken */
export function broken(): void { throw new Error('A private detail'); }
/** @get /debug @env(local) */
export function debug(): void {}`,
});

let workerd: { ready: Promise<URL>; dispose(): Promise<void> } | undefined;
let send: Client;

beforeAll(async () => {
  await sh(project, 'npm install --prefer-offline --ignore-scripts --no-audit');
  await sh(project, `node ${DOCROUTE} route:file --strict`);
  const wrangler = JSON.parse(project.read('wrangler.json'));
  const { outputFiles } = buildSync({
    entryPoints: [project.path(wrangler.main)],
    bundle: true,
    format: 'esm',
    conditions: ['workerd'],
    external: ['cloudflare:workers'],
    write: false,
  });
  const { Miniflare } = load(project.path('node_modules/miniflare'));
  workerd = new Miniflare({
    modules: [{ type: 'ESModule', path: 'worker.js', contents: outputFiles[0].text }],
    compatibilityDate: wrangler.compatibility_date,
    kvNamespaces: wrangler.kv_namespaces.map(({ binding }) => binding),
    bindings: { API_TOKEN: 'secret' },
    host: '127.0.0.1',
    port: 0,
    // Miniflare would otherwise download sample data for `request.cf`.
    cf: false,
  });
  // workerd drops a connection on which a request's body was left unread, as after a 401.
  send = clientOf(Number((await workerd!.ready).port), new Agent({ keepAlive: false }));
}, 600_000);

afterAll(() => workerd?.dispose());

test('it runs in workerd, without nodejs_compat', async () => {
  expect((await send('GET /runtime')).json).toEqual(['Cloudflare-Workers', false, false]);
});

test("it compiles against a Worker's types", async () => {
  expect(await project.tsc()).toMatchObject({ status: 0, stdout: '' });
});

test('it answers as the recipe says', () => expectAnswers(PAGE, send));

test('it reads forms, files, bytes and cookies', async () => {
  const form = {
    authorization: 'Bearer secret',
    'content-type': 'application/x-www-form-urlencoded',
  };
  const saved = await send('PUT /notes/form', form, 'text=Tea&pinned=true');
  expect(saved.json).toEqual({ text: 'Tea', pinned: true });
  const refused = await send('PUT /notes/form', form, 'text=Tea&pinned=perhaps');
  expect(refused.json).toMatchObject({ status: 400, errors: [{ name: 'pinned' }] });

  const body = formOf({ file: new File(['pixels'], 'me.png', { type: 'image/png' }) });
  const echoed = await fetch(`${send.origin}/echo`, { method: 'POST', body });
  expect([echoed.headers.get('content-type'), await echoed.text()]).toEqual([
    'image/png',
    'pixels',
  ]);
  const bytes = { 'content-type': 'application/octet-stream' };
  expect((await send('POST /size', bytes, 'abc')).json).toEqual({ size: 3 });
  expect(await send('GET /visits', { cookie: 'visits=2' })).toMatchObject({
    json: { visits: 2 },
    headers: { 'set-cookie': [expect.stringMatching(/^visits=3;/)] },
  });
});

test('it runs a schema', async () => {
  expect((await send('POST /names', {}, { name: ' Ada ' })).json).toEqual({ name: 'Ada' });
  expect((await send('POST /names', {}, { name: ' ' })).status).toBe(422);
});

test('it sends a trimmed result, a redirect and events', async () => {
  expect((await send('GET /user')).json).toEqual({ id: '7', since: '1970-01-01T00:00:00.000Z' });
  expect((await send('GET /me')).headers.location).toBe('/user');
  expect((await send('GET /events')).text).toBe('data: {"n":1}\n\ndata: {"n":2}\n\n');
});

test('it answers failures, and keeps their details', async () => {
  const broken = await send('GET /broken');
  expect(broken.json).toMatchObject({ status: 500 });
  expect(broken.text).not.toContain('private');
  expect((await send('PUT /notes/a', { authorization: 'Bearer secret' }, '{')).status).toBe(400);
  expect((await send('GET /debug')).status).toBe(404);
});
