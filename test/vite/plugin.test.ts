import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { build, createServer } from 'vite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { load, Project, REPO } from '../support/project.js';

const plugin = load(join(REPO, 'dist/vite.js')).default;
const route = (name: string, tags = '') =>
  `/** @get /${name} ${tags} */\nexport const ${name} = () => '${name}';\n`;
const make = (tags = '') =>
  new Project({
    'src/controllers/a.ts': route('first', tags),
    'src/main.ts': "export { registerRoutes } from './routes/index.js';",
  });
const settings = (project: Project) =>
  ({ root: project.dir, configFile: false, logLevel: 'silent', plugins: [plugin()] }) as const;

test('a build generates first, and fails on an error', async () => {
  const project = make();
  const run = () => build({ ...settings(project), build: { ssr: 'src/main.ts' } });
  await run();
  expect(project.read('dist/main.js')).toContain('/first');
  project.write({ 'src/controllers/a.ts': route('first', '@middleware missing') });
  await expect(run()).rejects.toThrow('src/controllers/a.ts:1:17 Unknown middleware "missing"');
});

test('in development it follows changes, and shows and lifts the overlay', async () => {
  const project = make('@middleware missing');
  const server = await createServer({
    ...settings(project),
    server: { host: '127.0.0.1', port: 0 },
  });
  onTestFinished(() => server.close());
  await server.listen();

  const origin = server.resolvedUrls!.local[0].replace('http', 'ws');
  const socket = new (load('ws'))(`${origin}?token=${server.config.webSocketToken}`, 'vite-hmr');
  const messages = [];
  socket.on('message', (data) => messages.push(JSON.parse(String(data))));
  await once(socket, 'open');
  const hears = (message: object) =>
    vi.waitFor(() => expect(messages).toContainEqual(expect.objectContaining(message)), 20_000);

  await hears({
    type: 'error',
    err: expect.objectContaining({
      message: expect.stringContaining('Unknown middleware "missing"'),
      loc: { file: project.path('src/controllers/a.ts'), line: 1, column: 17 },
    }),
  });
  project.write({
    'src/controllers/a.ts': route('first'),
    'src/controllers/b.ts': route('second'),
  });
  await hears({ type: 'full-reload' });
  await vi.waitFor(() => expect(project.read('src/routes/app.ts')).toContain('/second'), 20_000);
  expect((await server.ssrLoadModule('/src/main.ts')).registerRoutes).toBeTypeOf('function');
  socket.close();
});

test('it keeps watching after a restart, until the server is closed', async () => {
  const project = make();
  const server = await createServer({
    ...settings(project),
    server: { middlewareMode: true, ws: false },
  });
  onTestFinished(() => server.close());
  await server.restart();
  project.write({ 'src/controllers/b.ts': route('second') });
  await vi.waitFor(() => expect(project.read('src/routes/app.ts')).toContain('/second'), 20_000);

  await server.close();
  project.remove('src/routes');
  await sleep(500);
  expect(project.has('src/routes')).toBe(false);
});

test('a Vitest run gets fresh routes, and fails where there are none to be had', async () => {
  const project = make()
    .install('vitest', 'docroute')
    .write({
      'vitest.config.js':
        "import docroute from 'docroute/vite';\nexport default { plugins: [docroute()] };",
      'a.test.ts': `import { test } from 'vitest';
        import express from 'express';
        import { registerRoutes } from './src/main.js';
        test('registers', () => registerRoutes(express()));`,
    });
  const run = () => project.node(join(REPO, 'node_modules/vitest/vitest.mjs'), 'run');
  expect(await run()).toMatchObject({ status: 0, stdout: expect.stringContaining('1 passed') });
  project.write({ 'src/controllers/a.ts': route('first', '@middleware missing') });
  expect(await run()).toMatchObject({ status: 1, stderr: expect.stringContaining('"missing"') });
});

test("it fits Vite's own type of plugin", async () => {
  const project = new Project({
    'src/vite.config.ts': `import docroute from 'docroute/vite';
      import type { UserConfig } from 'vite';
      export default { plugins: [docroute({ env: 'local' })] } satisfies UserConfig;`,
  }).install('vite', 'docroute');
  expect(await project.tsc('--noEmit')).toMatchObject({ status: 0, stdout: '' });
});
