import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect, vi } from 'vitest';
import { finished, type Project } from '../../support/project.js';
import { installedProject, start } from './shell.js';

export const FRAMEWORKS = ['express', 'fastify', 'koa', 'hono'];

/** Copies in the app of test/packed/shop, which takes the type checker, a guard and a TypeScript config. */
export function withShop(project: Project, framework: string, importExtension = 'js') {
  project
    .copy('test/packed/shop/src', 'src')
    .copy(`test/packed/shop/frameworks/${framework}`, 'src');
  for (const [file, text] of Object.entries(project.tree('src')))
    project.write({ [`src/${file}`]: text.replaceAll(".js';", `.${importExtension}';`) });
  return project.copy('test/packed/shop/docroute.config.ts', 'docroute.config.ts');
}

/** The shop beside the shared install. It has no tsconfig.json, and its imports end in .ts, as those of a project that is never compiled do. */
export function shopOn(framework: string) {
  const manifest = { type: 'module', dependencies: { [framework]: '*' } };
  return withShop(installedProject({ 'package.json': manifest }), framework, 'ts');
}

/** The shop's server, with `mount` in place of the generated files. Returns the new file. */
export function mountingServer(project: Project) {
  const text = project
    .read('src/server.ts')
    .replace(/import \{ registerRoutes \}.*/, "import { mount } from 'docroute';")
    .replace('registerRoutes(', 'await mount(');
  project.write({ 'mounted.mjs': text.replace(/: \{ port: number \}/, '') });
  return 'mounted.mjs';
}

function form(text: string) {
  const body = new FormData();
  body.set('image', new File([text], 'é.txt'));
  body.set('album', '7');
  return { method: 'POST', body };
}

function json(body: object, headers = {}) {
  return {
    method: 'POST',
    body: JSON.stringify(body),
    headers: { 'Content-Type': 'application/json', ...headers },
  };
}

async function exercise(origin: string) {
  const ask = async (path: string, init: RequestInit = {}) => {
    const response = await fetch(origin + path, { ...init, redirect: 'manual' });
    return { status: response.status, text: await response.text(), headers: response.headers };
  };
  const answer = (status: number, text: string) => ({
    status,
    text: expect.stringContaining(text),
  });

  const order = (body: object) => ask('/orders', json(body, { Authorization: 'x' }));
  expect((await ask('/orders', json({ item: 'tea', count: 1 }))).status).toBe(401);
  expect(await order({ item: 'tea', count: 2, id: 9 })).toMatchObject(
    answer(201, '{"id":1,"item":"tea","count":2}'),
  );
  expect(await order({ item: '', count: 2 })).toMatchObject(answer(400, 'item: must'));
  expect(await order({ item: 'tea', count: 10 })).toMatchObject(answer(409, 'Out of stock.'));

  expect(await ask('/photos', form('hello'))).toMatchObject(
    answer(200, '{"name":"é.txt","text":"hello","album":7}'),
  );
  expect((await ask('/photos', form('x'.repeat(5000)))).status).toBe(413);

  const cookies = (await ask('/session', json({ name: 'A da' }))).headers.getSetCookie();
  expect(cookies.map((cookie) => cookie.split(';')[0])).toEqual(['sid=A%20da', 'theme=dark']);
  expect(await ask('/me', { headers: { Cookie: 'theme=dark; sid=A%20da' } })).toMatchObject(
    answer(200, '{"sid":"A da"}'),
  );
  expect((await ask('/login')).headers.get('Location')).toBe('/session');

  expect((await ask('/ticks/2')).text).toBe('data: {"tick":1}\n\ndata: {"tick":2}\n\n');
  // This stream stays open, so its event must arrive before its end, and the handler must hear us leave.
  const reader = (await fetch(`${origin}/ticks/1`)).body!.getReader();
  expect(Buffer.from((await reader.read()).value!).toString()).toBe('data: {"tick":1}\n\n');
  expect((await ask('/left')).text).toBe('{"hasLeft":false}');
  await reader.cancel();
  await vi.waitFor(async () => expect((await ask('/left')).text).toBe('{"hasLeft":true}'), 10_000);
}

/** Starts the shop's server with a command line, and tries each of its routes. */
export async function expectShop(project: Project, command: string) {
  const server = start(project, command);
  const ended = finished(server);
  const died = ended.then(({ stderr }) => Promise.reject(new Error(`${command}\n${stderr}`)));
  const serving = once(createInterface(server.stdout), 'line').then(([line]) =>
    exercise(`http://127.0.0.1:${JSON.parse(line).port}`),
  );
  try {
    await Promise.race([serving, died]);
  } finally {
    if (server.exitCode === null) process.kill(-server.pid!, 'SIGKILL');
  }
  expect((await ended).stderr).not.toMatch(/error/i);
}

/** Starts a watch of the shop, and edits the type that only the checker can read. */
export async function expectWatch(project: Project, docroute: string) {
  const watch = start(project, `${docroute} route:file --watch`);
  const ended = finished(watch);
  let printed = '';
  watch.stdout.on('data', (text) => (printed += text));
  try {
    await vi.waitFor(() => expect(printed).toContain('Watching for changes'), 60_000);
    const model = project.read('src/models/order.ts');
    project.write({ 'src/models/order.ts': model.replace('count:', 'isGift?: true;\n  count:') });
    await vi.waitFor(
      () => expect(project.read('src/routes/docroute/types.ts')).toContain('isGift'),
      60_000,
    );
  } finally {
    if (watch.exitCode === null) process.kill(-watch.pid!, 'SIGINT');
  }
  expect((await ended).stderr).not.toMatch(/error|warning:/);
}
