import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { blocksIn } from '../support/manual.js';
import { load, Project, STRICTEST, TARGETS } from '../support/project.js';
import { projectWithKit, serve } from '../support/serve.js';
import { DOCROUTE, installedPath, installedProject, sh } from './support/shell.js';

// One workspace monorepo, with docroute installed above it by npm, from the packed tarball.
let root: Project;
const inApp = (name: string, command: string) => sh(root, command, `apps/${name}`);
const docroute = installedPath('.bin/docroute');
const tsx = 'node --import tsx';

const probe = `
const server = app.listen(0, '127.0.0.1', async () => {
  const { port } = Object(server.address());
  const ask = async (headers = {}) => (await fetch('http://127.0.0.1:' + port + '/users/1', { headers })).text();
  console.log(await ask(), await ask({ Authorization: 'x' }));
  server.close();
});`;
const ANSWER = 'Unauthorized {"id":1,"name":"Ada"}\n';

const USERS = new Project().copy('test/packed/users', 'users').tree('users');

/** The project in test/packed/users, with a server that asks itself for a user. */
function app(name: string, type: string, compilerOptions: object, more = {}) {
  const all = {
    ...USERS,
    'src/server.ts': USERS['src/server.ts'].replace(/app\.listen.*/s, probe),
    'package.json': { name, type, dependencies: { express: '^5' } },
    'tsconfig.json': {
      compilerOptions: { ...STRICTEST, rootDir: 'src', outDir: 'build', ...compilerOptions },
      include: ['src'],
    },
    ...more,
  };
  return Object.fromEntries(
    Object.entries(all).map(([file, content]) => [`apps/${name}/${file}`, content]),
  );
}

beforeAll(() => {
  root = installedProject({
    'package.json': { private: true, workspaces: ['apps/*', 'shared'] },
    'shared/package.json': { name: '@acme/shared', type: 'module', exports: './index.ts' },
    'shared/index.ts': `${USERS['src/middleware/auth.ts']}\n/** @middleware auth */\nexport abstract class Guarded {}`,
    ...app('nodenext', 'module', {}),
    ...app('commonts', 'commonjs', { verbatimModuleSyntax: false }),
    ...app('bundler', 'module', { module: 'ESNext', moduleResolution: 'Bundler' }),
    ...app(
      'workspace',
      'module',
      {},
      {
        'src/controllers/user.controller.ts': `import { Guarded } from '@acme/shared';\n${USERS['src/controllers/user.controller.ts'].replace('@middleware auth', '').replace('UserController', 'UserController extends Guarded')}`,
        'src/middleware/auth.ts': '',
      },
    ),
    ...app(
      'byhand',
      'module',
      {},
      { 'src/routes/index.ts': "export { registerRoutes } from './generated/index.js';" },
    ),
    ...app(
      'mounted',
      'module',
      {},
      {
        'src/server.ts': `import express from 'express';\nimport { mount } from 'docroute';\nconst app = express();\nawait mount(app);${probe}`,
      },
    ),
    'apps/commonjs/package.json': { name: 'commonjs', dependencies: { express: '^5' } },
    'apps/commonjs/docroute.config.js':
      "const { defineConfig } = require('docroute');\nmodule.exports = defineConfig({ path: 'controllers' });",
    'apps/commonjs/controllers/users.js':
      "/**\n * @get /users/:id\n * @middleware auth\n * @param {number} id\n */\nexports.show = (id) => ({ id, name: 'Ada' });",
    'apps/commonjs/middleware/auth.js':
      "module.exports = (req, res, next) => (req.get('Authorization') ? next() : res.sendStatus(401));",
    'apps/commonjs/server.js': `const app = require('express')();\nrequire('./routes').registerRoutes(app);${probe}`,
  });
  mkdirSync(root.path('node_modules/@acme'), { recursive: true });
  symlinkSync('../../shared', root.path('node_modules/@acme/shared'));
});

const tsc = (version: string) => `node ${installedPath(`${version}/bin/tsc`)}`;

test.each([
  ['nodenext', `${tsc('typescript')} && node build/server.js`],
  ['nodenext', `${tsc('typescript7')} && node build/server.js`],
  ['nodenext', `${tsx} src/server.ts`],
  ['commonts', `${tsc('typescript')} && node build/server.js`],
  [
    'bundler',
    `${tsc('typescript7')} --noEmit && ${installedPath('.bin/esbuild')} src/server.ts --bundle --packages=external --format=esm | node --input-type=module`,
  ],
  ['workspace', `${tsx} src/server.ts`],
  ['commonjs', 'node server.js'],
])('%s: %s', async (name, command) => {
  await inApp(name, `${docroute} route:file --strict`);
  expect(await inApp(name, command)).toBe(ANSWER);
});

test('beside a hand-written src/routes', async () => {
  await expect(inApp('byhand', `${docroute} route:file`)).rejects.toThrow(
    '--out src/routes/generated',
  );
  await inApp('byhand', `${docroute} route:file --out src/routes/generated`);
  expect(await inApp('byhand', `${tsx} src/server.ts`)).toBe(ANSWER);
});

test.each(TARGETS)('types are the contract on %s, with the packed checker', async (target) => {
  const project = projectWithKit(target, {
    ...blocksIn('docs/guide/types.md'),
    'src/controllers/flags.ts':
      "/** @post /flags */\nexport const flags = (body: { [Key in 'a']: boolean }) => body;",
    'tsconfig.json': { compilerOptions: { module: 'NodeNext', lib: ['ES2022'], types: [] } },
  });
  const run = await project.node(DOCROUTE, 'route:file', '--strict');
  expect(run).toMatchObject({ status: 0, stderr: '' });
  const send = await serve(project.transpile());
  const user = { email: 'ada@example.com', age: 36 };
  expect(
    await send('POST /users?invite=1', {}, { ...user, born: '1990-02-03', isAdmin: true }),
  ).toMatchObject({
    status: 201,
    text: JSON.stringify({ ...user, born: '1990-02-03T00:00:00.000Z', year: 1990, invited: true }),
  });
  expect((await send('POST /users', {}, { ...user, age: 'old' })).json.detail).toBe(
    'age: must be a number',
  );
  expect((await send('POST /flags', {}, { a: 1 })).json.detail).toBe('a: must be true or false');
});

test("the checker brings no tsc of its own, and its client's notice is shipped", () => {
  const { packages } = load(installedPath('../package-lock.json'));
  const own = packages['node_modules/docroute'];
  const names = Object.keys({ ...own.dependencies, ...own.optionalDependencies });
  expect(names.filter((name) => packages[`node_modules/${name}`]?.bin?.tsc)).toEqual([]);
  const [version, ...others] = new Set(Object.values(own.optionalDependencies));
  expect(others).toEqual([]);
  expect(readFileSync(installedPath('docroute/dist/THIRD-PARTY-LICENSES.txt'), 'utf8')).toMatch(
    new RegExp(`typescript ${version} \\(Apache-2.0\\)[^]*NOTICES AND INFORMATION`),
  );
});

test('mount, under tsx', async () => {
  expect(await inApp('mounted', `${tsx} src/server.ts`)).toBe(ANSWER);
});

test.each(['typescript', 'typescript7'])("the library's types check under %s", async (version) => {
  root.write({
    'apps/nodenext/tags.ts': blocksIn('docs/guide/custom-tags.md')['docroute.config.ts'],
  });
  const flags = `--noEmit --strict --module nodenext --types node${version === 'typescript7' ? ' --ignoreConfig' : ''}`;
  expect(await inApp('nodenext', `${tsc(version)} ${flags} docroute.config.ts tags.ts`)).toBe('');
});
