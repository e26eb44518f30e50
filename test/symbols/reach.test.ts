import { expect, test } from 'vitest';
import type { Files } from '../support/project.js';
import { child, GUARD, tsconfig, Workspace } from '../support/workspace.js';

const BUILD = { rootDir: 'src', outDir: 'dist', declaration: true, removeComments: true };
const parent = (imports: string, tag = 'auth') =>
  `${imports}\n/** @middleware ${tag} */\nexport abstract class Guarded {}`;

/** The parent's file takes its guard from a file beside it. */
function make(manifest: object, files: Files = {}) {
  return new Workspace({
    'apps/api/src/controllers/cats.ts': child("import { Guarded } from '@shop/base';"),
    'apps/api/tsconfig.json': tsconfig(BUILD),
    'packages/base/package.json': { name: '@shop/base', type: 'module', ...manifest },
    'packages/base/tsconfig.json': tsconfig(BUILD),
    'packages/base/src/index.ts': "export * from './guarded.js';",
    'packages/base/src/guarded.ts': parent("import { auth } from './guards/auth.js';"),
    'packages/base/src/guards/auth.ts': GUARD,
    ...files,
  });
}

const MAIN = './dist/index.js';
const PASSED_ON = {
  'packages/base/src/index.ts':
    "export * from './guarded.js';\nexport { auth as signedIn } from './guards/auth.js';",
};
const THIRD = {
  'packages/base/src/guarded.ts': parent("import { auth } from '@shop/auth';"),
  'packages/auth/package.json': { name: '@shop/auth', main: 'dist/index.js' },
  'packages/auth/src/index.ts': GUARD,
};

test.each<[string, object, Files]>([
  [
    "{ auth } from '../../../../packages/base/dist/guards/auth.js'",
    { exports: { types: './src/index.ts', default: MAIN } },
    {},
  ],
  ["{ signedIn as auth } from '@shop/base'", { exports: MAIN }, PASSED_ON],
  [
    "{ auth } from '@shop/base/guards/auth'",
    { exports: { '.': MAIN, './guards/*': './dist/guards/*.js' } },
    {},
  ],
  ["{ auth } from '@shop/base/dist/guards/auth.js'", { main: MAIN }, {}],
  ["{ auth } from '../../../../packages/base/dist/guards/auth.js'", { exports: MAIN }, {}],
  [
    "{ auth } from '../../../../packages/base/src/guards/auth.js'",
    { exports: './src/index.ts' },
    {},
  ],
  [
    "{ signedIn as auth } from '@shop/base'",
    { exports: MAIN, imports: { '#*': './dist/guards/*.js' } },
    { ...PASSED_ON, 'packages/base/src/guarded.ts': parent("import { auth } from '#auth';") },
  ],
  [
    "{ auth } from '@shop/auth'",
    { exports: MAIN },
    { ...THIRD, 'apps/api/package.json': { dependencies: { express: '*', '@shop/auth': '*' } } },
  ],
])("a parent's guard is imported as %s", async (line, manifest, files) => {
  const workspace = make(manifest, files);
  await workspace.generate();
  expect(workspace.read('src/routes/app.ts')).toContain(`import ${line};`);
});

test.each<[string, Files]>([
  ['@shop/base does not export it', { 'packages/base/tsconfig.json': {} }],
  [
    'does not export it',
    {
      'packages/base/package.json': { name: '@shop/base', main: MAIN, scripts: { build: 'tsup' } },
    },
  ],
  ['the app does not depend on @shop/auth', THIRD],
  [
    'comes from "helmet", which the route files cannot import',
    {
      'packages/base/src/guarded.ts': parent("import auth from 'helmet';"),
      'packages/base/node_modules/helmet/index.js': '',
    },
  ],
])('it is an error that %s', async (message, files) => {
  expect((await make({ exports: MAIN }, files).attempt()).problems).toMatchObject([
    { code: 'unreachable-name', message: expect.stringContaining(message) },
  ]);
});

test('the output compiles under rootDir, and the built app runs the guards', async () => {
  const workspace = make(
    { exports: MAIN },
    {
      'packages/base/src/index.ts': "export * from './guarded.js';\nexport * from './roles.js';",
      'packages/base/src/roles.ts': `export enum Role { Admin = 'admin' }
        export const allow = (role: Role) => (_req: unknown, res: { set(name: string, value: string): unknown }, next: () => void) => { res.set('role', role); next(); };`,
      'packages/base/src/guarded.ts': parent(
        "import { auth } from './guards/auth.js';\nimport { allow, Role } from './roles.js';",
        'allow(Role.Admin), auth',
      ),
      'apps/api/tsconfig.json': tsconfig(
        { ...BUILD, strict: true, skipLibCheck: true },
        { include: ['src'], references: [{ path: '../../packages/base' }] },
      ),
      'packages/base/tsconfig.json': tsconfig({
        ...BUILD,
        composite: true,
        lib: ['es5'],
        types: [],
      }),
      'apps/api/src/main.ts': `import express from 'express';
        import { registerRoutes } from './routes/index.js';
        const app = express();
        registerRoutes(app);
        const server = app.listen(0, '127.0.0.1', async () => {
          const { port } = server.address() as { port: number };
          const { status, headers } = await fetch('http://127.0.0.1:' + port + '/cats');
          console.log(status + ' ' + headers.get('role'));
          server.close();
        });`,
    },
  ).link('@shop/base', 'packages/base');
  await workspace.generate();
  expect(await workspace.tsc('--build')).toMatchObject({ status: 0, stdout: '' });
  expect((await workspace.node('dist/main.js')).stdout).toBe('401 admin\n');
  expect((await workspace.generate({ cache: false })).written).toEqual([]);
});
