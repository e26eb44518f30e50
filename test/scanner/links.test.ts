import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { guards, Project } from '../support/project.js';

describe('a folder with several names', () => {
  const make = () => {
    const project = new Project({
      'src/controllers/admin/a.ts': '/** @get /a */\nexport function a() {}',
      'src/controllers/admin/debug.ts': '/** @get /debug */\nexport function a() {}',
      'src/controllers/admin/old/b.ts': '/** @get /old */\nexport function a() {}',
      'src/controllers/route.ini': 'middleware = audit',
      'src/middleware/a.ts': guards('auth', 'audit'),
      'docroute.config.json': {
        groups: { admin: { folder: 'src/controllers/admin', middleware: 'auth' } },
        ignore: ['src/controllers/*/debug.ts', 'src/controllers/admin/old'],
      },
    });
    fs.symlinkSync(project.dir, project.path('../link'));
    fs.symlinkSync(project.path('src/controllers/admin'), project.path('../deep'));
    fs.symlinkSync('src/controllers/admin', project.path('alias'));
    return project;
  };

  test.each([
    '../link/src/controllers',
    '../link/src/**/admin',
    '../deep',
    'alias',
    '../link/alias',
  ])('keeps its guards and what is ignored as %s', async (path) => {
    expect(await make().scan({ path })).toMatchObject({
      problems: [],
      routes: [{ path: '/a', middleware: ['auth', 'audit'] }],
    });
  });

  test.each([
    ['a linked file', { 'src/controllers/r.ts': '../admin/reports/r.ts' }],
    ['a linked folder', { 'src/controllers/r': '../admin/reports' }],
    [
      'a link inside a linked folder',
      { 'src/controllers/r': '../admin/hop', 'src/admin/hop/shared': '../../shared' },
    ],
  ])("%s is under its target's route.ini and groups, outer first", async (_name, links) => {
    const source = '/** @get /r */\nexport function r() {}';
    const isHop = Object.keys(links).length > 1;
    const project = new Project({
      [isHop ? 'src/shared/r.ts' : 'src/admin/reports/r.ts']: source,
      'src/admin/hop/none.ts': '',
      'src/controllers/none.ts': '',
      'src/admin/route.ini': 'middleware = audit\nprefix += ini',
      'src/middleware/a.ts': guards('auth', 'audit'),
    });
    for (const [from, to] of Object.entries({
      ...links,
      i: isHop ? 'src/shared' : 'src/admin/reports',
    }))
      fs.symlinkSync(to, project.path(from));
    const groups = {
      inner: { folder: 'i', prefix: 'inner' },
      outer: { folder: 'src/admin', prefix: 'outer', middleware: 'auth' },
    };
    expect(await project.scan({ groups })).toMatchObject({
      problems: [],
      routes: [{ path: '/outer/inner/ini/r', middleware: ['auth', 'audit'] }],
    });
  });

  test('ignoring a link leaves its target', async () => {
    expect((await make().scan({ ignore: 'alias' })).routes).toHaveLength(3);
  });

  test('gives the same output through a link to the project', async () => {
    const project = make();
    await project.generate();
    const link = project.path('../link');
    expect(
      await project.attempt({
        cwd: link,
        path: `${link}/src/controllers`,
        out: `${link}/src/routes`,
        check: true,
      }),
    ).toMatchObject({ ok: true, stale: [] });
  });

  test("a link that comes to point into a group's folder is not served from the cache", async () => {
    const project = make().write({
      'docroute.config.json': { groups: { admin: { folder: 'guarded', middleware: 'auth' } } },
    });
    for (const [folder, isGuarded] of [
      ['src/middleware', false],
      ['src/controllers', true],
    ] as const) {
      fs.rmSync(project.path('guarded'), { force: true });
      fs.symlinkSync(folder, project.path('guarded'));
      await project.cli('route:file');
      expect(project.read('src/routes/app.ts').includes('auth')).toBe(isGuarded);
    }
  });
});
