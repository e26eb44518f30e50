import { describe, expect, test, vi } from 'vitest';
import { docroute, type Files } from '../../support/project.js';
import { child, GUARDED, STALE, tsconfig, Workspace } from '../../support/workspace.js';

const CATS = 'apps/api/src/controllers/cats.ts';
const TO_DIST = tsconfig({ rootDir: 'src', outDir: 'dist' });
const importing = (from: string) => ({ [CATS]: child(`import { Guarded } from '${from}';`) });
const base = (manifest: object, files: Files = { 'tsconfig.json': TO_DIST }): Files =>
  Object.fromEntries(
    Object.entries({
      'package.json': { name: '@shop/base', type: 'module', ...manifest },
      'src/index.ts': GUARDED,
      ...files,
    }).map(([file, text]) => [`packages/base/${file}`, text]),
  );

/** The guard is there before and after a stale build appears, and the output does not change. */
async function expectGuarded(workspace: Workspace, built: string) {
  expect(await workspace.outcome()).toEqual(['/cats auth']);
  await workspace.generate({ cache: false });
  workspace.add({ [built]: STALE, [built.replace(/\.(\w?)js$/, '.d.$1ts')]: STALE });
  expect(await workspace.generate({ cache: false })).toMatchObject({ written: [], removed: [] });
}

describe('a parent in a workspace package', () => {
  const dist = { types: './dist/index.d.ts', default: './dist/index.js' };
  test.each<[string, Files, string]>([
    ['main', base({ main: 'dist/index.js' }), 'dist/index.js'],
    ['main as a folder', base({ main: 'dist' }), 'dist/index.js'],
    ['exports', base({ exports: { '.': dist } }), 'dist/index.js'],
    [
      'the types condition',
      base({ exports: { types: './src/index.ts', default: './bundle.js' } }, {}),
      'bundle.js',
    ],
    [
      'an inferred rootDir',
      base(
        { main: 'js/index.js' },
        { 'tsconfig.json': tsconfig({ outDir: 'js' }), 'index.ts': STALE },
      ),
      'js/index.js',
    ],
    [
      'a composite project',
      base(
        { main: 'js/src/index.js' },
        { 'tsconfig.json': tsconfig({ outDir: 'js', composite: true }) },
      ),
      'js/src/index.js',
    ],
    [
      'declarationDir',
      base(
        { types: 'typed/index.d.ts', main: 'one.js' },
        { 'tsconfig.json': tsconfig({ declarationDir: 'typed' }) },
      ),
      'one.js',
    ],
    [
      'tsconfig.build.json, which extends a package that is not installed',
      base(
        { main: 'js/index.js' },
        { 'tsconfig.build.json': { ...tsconfig({ outDir: 'js' }), extends: '@shop/tsconfig' } },
      ),
      'js/index.js',
    ],
    ['a prepare script', base({ main: 'index.js', scripts: { prepare: 'tsup' } }, {}), 'index.js'],
    [
      'a compile script',
      base({ main: 'js/index.js', scripts: { compile: 'gulp' } }, {}),
      'js/index.js',
    ],
    ['a bundler', base({ exports: { import: './dist/esm/index.mjs' } }, {}), 'dist/esm/index.mjs'],
    [
      'Babel',
      base({ main: 'es5/index.js', scripts: { build: 'babel src -d es5' } }, {}),
      'es5/index.js',
    ],
    [
      'a build script',
      base({ main: 'index.cjs', scripts: { build: 'rollup -c' } }, {}),
      'index.cjs',
    ],
    ['the source field', base({ exports: './dist/all.js', source: 'src/index.ts' }), 'dist/all.js'],
    ['lib', base({ main: 'lib/index.js' }, {}), 'lib/index.js'],
  ])('is read from its source through %s', (_, files, built) =>
    expectGuarded(
      new Workspace({ ...importing('@shop/base'), ...files }).link('@shop/base', 'packages/base'),
      `packages/base/${built}`,
    ),
  );

  const files = { ...importing('@shop/base'), ...base({ main: 'dist/index.js' }) };
  const alone = { ...files, 'package.json': {} };
  const copied = {
    'node_modules/@shop/base/package.json': { main: 'dist/index.js' },
    'node_modules/@shop/base/dist/index.js': STALE,
  };
  test.each<[string, () => Workspace]>([
    ['not linked yet', () => new Workspace(files)],
    [
      'linked by pnpm',
      () => new Workspace(alone, 'workspace:^').link('@shop/base', 'packages/base', 'apps/api'),
    ],
    [
      'in pnpm-workspace.yaml',
      () =>
        new Workspace(
          { ...alone, 'pnpm-workspace.yaml': "packages:\n  - 'packages/**' # all" },
          'workspace:*',
        ),
    ],
    [
      "among Yarn's packages",
      () =>
        new Workspace({
          ...files,
          'package.json': { workspaces: { packages: ['packages/base'] } },
        }),
    ],
    [
      'installed as a copy',
      () => new Workspace({ ...alone, ...copied }, 'file:../../packages/base'),
    ],
    ['injected', () => new Workspace({ ...files, ...copied }, 'workspace:*')],
  ])('is found when it is %s', (_, make) => expectGuarded(make(), 'packages/base/dist/index.js'));

  test('is not read where a published version is installed in its place', async () => {
    expect(await new Workspace({ ...files, ...copied }, '^1.0.0').outcome()).toEqual(['/cats']);
  });

  test('is an error where only its build exists, or nothing', async () => {
    const workspace = new Workspace({
      ...importing('@shop/base'),
      ...base({ main: 'dist/all.js' }),
    });
    for (const built of [{}, { 'packages/base/dist/all.js': STALE }]) {
      expect((await workspace.add(built).attempt()).problems).toMatchObject([
        {
          code: 'unknown-parent',
          severity: 'error',
          line: 2,
          message: expect.stringContaining(
            'packages/base/dist/all.js, for which there is no source',
          ),
        },
      ]);
    }
    const bundled = base(
      { main: 'lib/all.js', scripts: { build: 'rollup -c' } },
      { 'lib/all.js': STALE },
    );
    expect(await workspace.add(bundled).outcome()).toEqual(['error unknown-parent']);
    const lost = new Workspace(importing('@shop/base'), 'workspace:*');
    expect(await lost.outcome()).toEqual(['error unknown-parent']);
  });
});

describe("a parent in the app's own package", () => {
  const app = (manifest: object, config: object = TO_DIST) => ({
    'apps/api/package.json': {
      name: 'api',
      type: 'module',
      dependencies: { express: '*' },
      ...manifest,
    },
    'apps/api/tsconfig.json': config,
    'apps/api/src/base.ts': GUARDED,
  });
  const paths = (target: string) => ({ outDir: 'dist', paths: { '~/*': [target] } });
  test.each<[string, Files]>([
    ['#base.js', app({ imports: { '#*': './dist/*' } })],
    ['#base', app({ imports: { '#*': { types: './src/*.ts', default: './dist/*.js' } } })],
    [
      '#custom',
      app(
        { imports: { '#custom': { mine: './src/base.ts', default: './dist/x.js' } } },
        tsconfig({ customConditions: ['mine'] }),
      ),
    ],
    ['api/base', app({ exports: { './*': './dist/*.js' } })],
    ['../../dist/base.js', app({})],
    ['~/base.js', app({}, tsconfig(paths('./dist/*')))],
    [
      '~/base',
      {
        ...app(
          {},
          { files: [], references: [{ path: './tsconfig.web.json' }, { path: 'config' }] },
        ),
        'apps/api/tsconfig.web.json': tsconfig(paths('./web/*'), { include: ['web'] }),
        'apps/api/web/base.ts': STALE,
        'apps/api/config/tsconfig.json': tsconfig(paths('../src/*'), { include: ['../src'] }),
      },
    ],
  ])('is read from its source through %s', (specifier, files) =>
    expectGuarded(new Workspace({ ...importing(specifier), ...files }), 'apps/api/dist/base.js'),
  );

  test('a referenced project may build into a folder outside its own', () =>
    expectGuarded(
      new Workspace({
        ...importing('../../../../compiled/core/base.js'),
        'apps/api/tsconfig.json': tsconfig({}, { references: [{ path: '../../core' }] }),
        'core/tsconfig.json': tsconfig({ rootDir: '.', outDir: '../compiled/core' }, {}),
        'core/base.ts': GUARDED,
      }),
      'compiled/core/base.js',
    ));

  test('a declaration file leads to its JavaScript, and is no parent by itself', async () => {
    const workspace = new Workspace({
      ...importing('../base.js'),
      'apps/api/src/base.d.ts': STALE,
    });
    expect(await workspace.outcome()).toEqual(['error unknown-parent']);
    workspace.add({
      'apps/api/src/base.js': GUARDED.replace(/\(_req.*\{ /, '(_req, res) { ').replace(
        'abstract ',
        '',
      ),
    });
    expect(await workspace.outcome()).toEqual(['/cats auth']);
  });

  test('build output under --path is not scanned, unless it is all there is', async () => {
    const route = (path: string) => `/** @get /${path} */\nexport function a() {}`;
    const workspace = new Workspace(app({})).write({
      'src/a.ts': route('a'),
      'src/a.js': route('beside'),
      'dist/a.js': route('stale'),
      'dist/deleted.js': route('deleted'),
      'src/base.ts': '',
    });
    const paths = async (path: string) =>
      (await workspace.scan({ path })).routes.map((each) => each.path);
    expect(await paths('.')).toEqual(['/a']);
    expect((await paths('dist')).sort()).toEqual(['/deleted', '/stale']);
  });
});

test('a warm run and a watcher follow the package.json and tsconfig.json of another package', async () => {
  const workspace = new Workspace({
    ...importing('@shop/base'),
    ...base(
      { main: 'js/index.js' },
      { 'tsconfig.json': tsconfig({ outDir: 'js' }), 'src/open.ts': STALE, 'old/index.ts': STALE },
    ),
  });
  const isGuarded = () => workspace.read('src/routes/app.ts').includes('auth');
  const manifest = (main: string) => ({
    'packages/base/package.json': { name: '@shop/base', main },
  });
  const config = (rootDir: string) => ({
    'packages/base/tsconfig.json': tsconfig({ outDir: 'js', rootDir }),
  });
  const edits: [Files, boolean][] = [
    [manifest('js/open.js'), false],
    [manifest('js/index.js'), true],
    [config('old'), false],
    [config('src'), true],
  ];
  await workspace.cli('route:file');
  for (const [files, expected] of edits) {
    await workspace.add(files).cli('route:file');
    expect(isGuarded()).toBe(expected);
  }

  const watcher = docroute.watch({ cwd: workspace.dir });
  try {
    await watcher.ready;
    for (const [files, expected] of edits) {
      workspace.add(files);
      await vi.waitFor(() => expect(isGuarded()).toBe(expected), { timeout: 10_000, interval: 10 });
    }
  } finally {
    await watcher.close();
  }
});
