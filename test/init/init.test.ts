import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { Project, type Target } from '../support/project.js';

/** A folder with only the packages that the printed commands would install. */
function empty(target: Target = 'express5') {
  const project = new Project({}, target);
  project.remove('package.json');
  return project;
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as { port: number };
  await once(server.close(), 'close');
  return port;
}

test.each(['express5', 'fastify', 'koa', 'hono'] as const)(
  'an empty folder becomes a %s app that compiles and checks its first body',
  async (target) => {
    const project = empty(target);
    const name = target.replace(/\d/, '');
    const { status, stdout, stderr } = await project.cli(
      'init',
      ...(name === 'express' ? [] : ['--target', name]),
    );
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(new RegExp(`npm install ${name}.*npm run dev`, 's'));
    expect(project.read('docroute.config.ts')).toMatch(
      /strict: true.*unknownFields.*trimResults: true/s,
    );
    expect(await project.tsc()).toMatchObject({ status: 0, stdout: '' });

    const port = await freePort();
    const server = project.start(['dist/server.js'], { PORT: port });
    onTestFinished(() => void server.kill());
    await once(server.stdout, 'data');
    const post = async (body: object) => {
      const headers = { 'Content-Type': 'application/json' };
      const answer = await fetch(`http://127.0.0.1:${port}/greetings`, {
        method: 'POST',
        headers,
        body: JSON.stringify(body),
      });
      return [answer.status, await answer.json()];
    };
    expect(await post({ name: 'Ada' })).toEqual([201, { message: 'Hello, Ada!' }]);
    expect(await post({ name: '' })).toMatchObject([400, { errors: [{ name: 'name' }] }]);
  },
);

test('a second run changes nothing', async () => {
  const project = empty();
  await project.cli('init');
  const own = () => [
    project.tree('src'),
    ...['package.json', 'docroute.config.ts'].map((file) => project.read(file)),
  ];
  project.write({ 'src/server.ts': '// Mine.' });
  const before = own();
  expect((await project.cli('init')).stdout).not.toMatch(/created|added/);
  expect(own()).toEqual(before);
});

test('an app with routers keeps its files and scripts, and is sent to route:import', async () => {
  const manifest =
    '{\r\n\t"scripts": {\r\n\t\t"routes": "mine"\r\n\t},\r\n\t"dependencies": {\r\n\t\t"express": "^5"\r\n\t}\r\n}\r\n';
  const project = new Project({
    'package.json': manifest,
    'pnpm-lock.yaml': '',
    'app.js': "const app = require('express')();\napp.use('/users', require('./routes/users'));",
    'routes/users.js':
      "module.exports = require('express').Router().get('/', require('../controllers/users').list);",
    'controllers/users.js': '// @route GET /users\nexports.list = (req, res) => res.json([]);',
  });
  const { status, stdout } = await project.cli('init');
  expect([status, stdout]).toEqual([
    0,
    expect.stringContaining('pnpm docroute route:import app.js'),
  ]);
  expect(project.read('package.json')).toBe(
    manifest.replace(
      '"mine"',
      '"mine",\r\n\t\t"routes:watch": "docroute route:file --watch",\r\n\t\t"routes:check": "docroute route:file --check"',
    ),
  );
  expect(project.read('controllers/greetings.js')).toContain('module.exports = { greet }');
  expect(project.has('routes/generated/index.js')).toBe(true);

  expect(await project.cli('route:import', 'app.js', '--write')).toMatchObject({ status: 0 });
  expect((await project.scan()).routes.map(({ path }) => path).sort()).toEqual([
    '/greetings',
    '/users',
  ]);
});

test('a project that has routes gets no option that would change them, and no config that tsc would compile', async () => {
  const project = new Project({
    'tsconfig.json': { compilerOptions: { module: 'NodeNext', outDir: 'dist' } },
    'src/controllers/a.ts': '/** @get /a */\nexport const a = () => 1;',
  });
  expect(await project.cli('init')).toMatchObject({ status: 0, stderr: '' });
  expect([
    project.read('docroute.config.json'),
    Object.keys(project.tree('src/controllers')),
  ]).toEqual(['{}\n', ['a.ts']]);
});

test('an app without routers is told where to register', async () => {
  const project = new Project({ 'src/main.ts': 'export {};' }, 'hono');
  expect((await project.cli('init')).stdout).toContain(
    "import { registerRoutes } from './routes/index.js';",
  );
  expect(project.has('src/server.ts')).toBe(false);
});
