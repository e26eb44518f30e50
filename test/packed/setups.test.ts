import { execSync } from 'node:child_process';
import { beforeAll, expect, test } from 'vitest';
import { blocksIn } from '../support/manual.js';
import { load, Project, REPO, STRICTEST, TARGETS } from '../support/project.js';
import { projectWithKit, serve } from '../support/serve.js';

// One workspace monorepo, with docroute installed at its root from the packed tarball.
let root: Project;
const sh = (folder: string, command: string) => {
  try {
    return execSync(command, { cwd: root.path(folder), encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    throw new Error(`${command}\n${error.stdout}${error.stderr}`, { cause: error });
  }
};

const probe = `
const server = app.listen(0, '127.0.0.1', async () => {
  const { port } = Object(server.address());
  const ask = async (headers = {}) => (await fetch('http://127.0.0.1:' + port + '/users/1', { headers })).text();
  console.log(await ask(), await ask({ Authorization: 'x' }));
  server.close();
});`;
const ANSWER = 'Unauthorized {"id":1,"name":"Ada"}\n';

/** The README's project, with a server that asks itself for a user. */
function app(name: string, type: string, compilerOptions: object, more = {}) {
  const files = blocksIn('README.md');
  const all = {
    ...files,
    'src/server.ts': files['src/server.ts'].replace(/app\.listen.*/s, probe),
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
  const { scripts: _scripts, ...manifest } = load(`${REPO}/package.json`);
  // Packed from a copy with no scripts, so that packing does not build again.
  const source = new Project({ 'package.json': manifest });
  for (const entry of manifest.files) source.copy(entry, entry);
  const tarball = source.path(
    execSync('npm pack --silent', { cwd: source.dir, encoding: 'utf8' }).trim(),
  );

  const readme = blocksIn('README.md');
  root = new Project({
    'package.json': {
      private: true,
      workspaces: ['apps/*', 'shared'],
      devDependencies: {
        docroute: `file:${tarball}`,
        typescript: '5',
        typescript7: 'npm:typescript@7',
        tsx: '4',
        esbuild: '*',
        '@types/express': '5',
        '@types/node': '20',
      },
    },
    'shared/package.json': { name: '@acme/shared', type: 'module', exports: './index.ts' },
    'shared/index.ts': `${readme['src/middleware/auth.ts']}\n/** @middleware auth */\nexport abstract class Guarded {}`,
    ...app('nodenext', 'module', {}),
    ...app('commonts', 'commonjs', { verbatimModuleSyntax: false }),
    ...app('bundler', 'module', { module: 'ESNext', moduleResolution: 'Bundler' }),
    ...app(
      'workspace',
      'module',
      {},
      {
        'src/controllers/user.controller.ts': `import { Guarded } from '@acme/shared';\n${readme['src/controllers/user.controller.ts'].replace('@middleware auth', '').replace('UserController', 'UserController extends Guarded')}`,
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
  root.remove('node_modules');
  sh('.', 'npm install --prefer-offline --ignore-scripts');
});

const tsc = (version: string) => `node ../../node_modules/${version}/bin/tsc`;

test.each([
  ['nodenext', `${tsc('typescript')} && node build/server.js`],
  ['nodenext', `${tsc('typescript7')} && node build/server.js`],
  ['nodenext', 'npx tsx src/server.ts'],
  ['commonts', `${tsc('typescript')} && node build/server.js`],
  [
    'bundler',
    `${tsc('typescript7')} --noEmit && npx esbuild src/server.ts --bundle --packages=external --format=esm | node --input-type=module`,
  ],
  ['workspace', 'npx tsx src/server.ts'],
  ['commonjs', 'node server.js'],
])('%s: %s', (name, command) => {
  sh(`apps/${name}`, 'npx docroute route:file --strict');
  expect(sh(`apps/${name}`, command)).toBe(ANSWER);
});

test('beside a hand-written src/routes', () => {
  expect(() => sh('apps/byhand', 'npx docroute route:file')).toThrow('--out src/routes/generated');
  sh('apps/byhand', 'npx docroute route:file --out src/routes/generated');
  expect(sh('apps/byhand', 'npx tsx src/server.ts')).toBe(ANSWER);
});

test.each(TARGETS)('types are the contract on %s, with the packed checker', async (target) => {
  const project = projectWithKit(target, {
    ...blocksIn('docs/guide/types.md'),
    'src/controllers/flags.ts':
      "/** @post /flags */\nexport const flags = (body: { [Key in 'a']: boolean }) => body;",
    'tsconfig.json': { compilerOptions: { module: 'NodeNext', lib: ['ES2022'], types: [] } },
  });
  const run = await project.node(
    root.path('node_modules/docroute/bin/docroute.js'),
    'route:file',
    '--strict',
  );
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
  const { packages } = JSON.parse(root.read('package-lock.json'));
  const own = packages['node_modules/docroute'];
  const names = Object.keys({ ...own.dependencies, ...own.optionalDependencies });
  expect(names.filter((name) => packages[`node_modules/${name}`]?.bin?.tsc)).toEqual([]);
  const [version, ...others] = new Set(Object.values(own.optionalDependencies));
  expect(others).toEqual([]);
  expect(root.read('node_modules/docroute/dist/THIRD-PARTY-LICENSES.txt')).toMatch(
    new RegExp(`typescript ${version} \\(Apache-2.0\\)[^]*NOTICES AND INFORMATION`),
  );
});

test('mount, under tsx', () => {
  expect(sh('apps/mounted', 'npx tsx src/server.ts')).toBe(ANSWER);
});

test.each(['typescript', 'typescript7'])("the library's types check under %s", (version) => {
  root.write({
    'apps/nodenext/tags.ts': blocksIn('docs/guide/custom-tags.md')['docroute.config.ts'],
  });
  const flags = `--noEmit --strict --module nodenext --types node${version === 'typescript7' ? ' --ignoreConfig' : ''}`;
  expect(sh('apps/nodenext', `${tsc(version)} ${flags} docroute.config.ts tags.ts`)).toBe('');
});
