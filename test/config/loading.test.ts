import { describe, expect, test } from 'vitest';
import { BIN, finished, Project } from '../support/project.js';
import { make } from '../cli/users-project.js';

describe('route:file', () => {
  test("a config's paths start from it, a flag's from the working directory, and flags win", async () => {
    const config =
      "import { defineConfig } from 'docroute';\nconst out: string = 'made';\nexport default defineConfig({ path: 'web', out, target: 'koa' });";
    const project = new Project({
      'packages/api/docroute.config.ts': config,
      'packages/api/web/a.js': '/** @get /a */\nexport const a = () => 1;',
    });
    await project.cli('route:file', '--config', 'packages/api/docroute.config.ts');
    expect(project.read('packages/api/made/app.js')).toContain('// web/a.js');
    await project.cli(
      'route:file',
      '--config',
      'packages/api/docroute.config.ts',
      '--out',
      'top',
      '--target',
      'hono',
    );
    expect(project.read('top/docroute/support/register.js')).toContain("from 'hono'");
  });

  test.each([
    [
      'docroute.config.mjs',
      "import { Tag } from 'docroute';\nexport default { tags: [class extends Tag { name = 'x'; apply(d) { d.prefix.add('x'); } }] };",
    ],
    ['docroute.config.cjs', "module.exports = { prefix: 'x' };"],
    ['docroute.config.mts', "export default await Promise.resolve({ prefix: 'x' as string });"],
    ['docroute.config.json', '{ "prefix": "x" }'],
  ])('loads %s, from a folder below it too', async (name, text) => {
    const project = new Project({
      [name]: text,
      'src/controllers/a.js': '/** @get /a @x */\nexport const a = () => 1;',
    });
    const { stdout } = await finished(project.start([BIN, 'route:list', '--json'], {}, 'src'));
    expect(JSON.parse(stdout)).toMatchObject([{ path: '/x/a' }]);
  });

  test.each([
    [['route:fiel'], {}, /Did you mean "route:file"/],
    [[], {}, /command is missing/],
    [['route:file', '--pth', 'x'], {}, /Unknown argument: pth/],
    [['route:file', '--path'], {}, /path/],
    [['route:file', '--path', 'nope'], {}, /nope does not exist/],
    [['route:file', '--lang', 'py'], {}, /lang/],
    [['route:file', '--env', ''], {}, /env/],
    [['route:file', '--target', 'exprss'], {}, /Did you mean "express"/],
    [['route:file', '--watch', '--check'], {}, /together/],
    [['route:watch', '--poll', 'abc'], {}, /"poll" cannot be 'abc'/],
    [['route:openapi', '--out', 'api.json'], {}, /--output/],
    [['route:file', '--config', 'gone.ts'], {}, /gone\.ts.*does not exist/],
    [['route:match', 'GTE', '/a'], {}, /Did you mean "GET"/],
    [['route:file'], { 'package.json': {} }, /--target express/],
    [
      ['route:file'],
      { 'package.json': { dependencies: { koa: '3', hono: '4' } } },
      /--target koa or --target hono/,
    ],
    [['route:file'], { 'package.json': '{ "a": 1, }' }, /package\.json.*not valid JSON/],
    [['route:file'], { 'tsconfig.json': { extends: './gone.json' } }, /tsconfig\.json.*gone\.json/],
    [
      ['route:file'],
      { 'docroute.config.js': 'export default {\n  middleware: { globals: [] },\n};' },
      /config\.js:2:17.*"middleware\.globals".*Did you mean "global"/s,
    ],
    [
      ['route:file'],
      { 'docroute.config.js': 'export default { path: 5, tags: [{}] };' },
      /"path" cannot be/,
    ],
    [['route:file'], { 'docroute.config.js': 'export default { tags: [{}] };' }, /needs a name/],
    [['route:file'], { 'docroute.config.js': 'export const config = {};' }, /does not export/],
    [['route:file'], { 'docroute.config.ts': '\nthrow new Error("boom");' }, /config\.ts:2.*boom/],
    [['route:file'], { 'docroute.config.ts': 'export default {\n  a b };' }, /config\.ts:2/],
    [['route:file'], { 'docroute.config.json': '{}', 'docroute.config.js': '' }, /beside/],
  ])('%j with %j ends with the status 2', async (args, files, message) => {
    const { status, stderr } = await make(files).cli(...args);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect(status).toBe(2);
  });
});
