import { expect, test } from 'vitest';
import { Project } from '../support/project.js';

test('a second run changes nothing', async () => {
  const project = new Project();
  await project.cli('init');
  const own = () => [
    project.tree('src'),
    ...['package.json', 'docroute.config.ts', '.gitignore'].map((file) => project.read(file)),
  ];
  project.write({ 'src/server.ts': '// Mine.' });
  const before = own();
  expect((await project.cli('init')).stdout).not.toMatch(/created|added/);
  expect(own()).toEqual(before);
});

test('an empty project keeps its own ignore files, scripts and TypeScript', async () => {
  const project = new Project({
    'package.json': { scripts: { start: 'mine' }, devDependencies: { typescript: '^7' } },
    '.gitignore': 'mine',
    '.prettierignore': 'mine',
  });
  expect((await project.cli('init')).stdout).not.toMatch(/typescript|ignore/);
  expect([project.read('.gitignore'), project.read('.prettierignore')]).toEqual(['mine', 'mine']);
  expect(JSON.parse(project.read('package.json')).scripts).toMatchObject({
    start: 'mine',
    build: 'docroute route:file && tsc',
  });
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
    'import { registerRoutes } from "./routes/index.js";',
  );
  expect(project.has('src/server.ts')).toBe(false);
});
