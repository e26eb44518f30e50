import { describe, expect, test } from 'vitest';
import { Project } from '../support/project.js';

describe('which files are scanned', () => {
  const route = (path: string) => `/** @get /${path} */\nexport function a() {}`;
  const pathsOf = async (project: Project, options = {}) =>
    (await project.scan(options)).routes.map(({ path }) => path.slice(1)).sort();
  const files = [
    'a.tsx',
    'b.mts',
    'c.jsx',
    '[admin]/d.ts',
    '.well-known/e.js',
    'a.test.ts',
    'a.spec.js',
    'a.d.ts',
    '__tests__/f.ts',
    'node_modules/g.js',
    '.cache/h.js',
    '.#a.ts',
  ];
  const make = () =>
    new Project(
      Object.fromEntries(
        files.map((file, index) => [`src/controllers/${file}`, route(`r${index}`)]),
      ),
      'express5',
      'app (old)',
    );

  test('not tests, declarations, packages or hidden files, in a folder that looks like a glob', async () => {
    expect(await pathsOf(make())).toEqual(['r0', 'r1', 'r2', 'r3', 'r4']);
  });

  test.each([
    [{ path: 'src/controllers/[admin]' }, ['r3']],
    [{ path: 'src\\controllers\\a.tsx' }, ['r0']],
    [{ path: ['src/controllers/*.{tsx,jsx}', './src/controllers/a.tsx'] }, ['r0', 'r2']],
    [{ ignore: ['src/controllers/[admin]', '**/*.?sx', 'src/*/b.mts'] }, ['r4']],
  ])('%j', async (options, expected) => expect(await pathsOf(make(), options)).toEqual(expected));

  test('a missing path and an empty one are errors', async () => {
    const project = new Project({ 'empty/readme.md': '' });
    expect((await project.attempt()).problems).toMatchObject([{ code: 'missing-path' }]);
    expect((await project.attempt({ path: 'empty' })).problems).toMatchObject([
      { code: 'no-sources' },
    ]);
    expect(project.has('routes')).toBe(false);
  });
});
