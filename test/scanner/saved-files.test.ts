import { spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BIN, doc, finished, guards, Project, scanned } from './support/project.js';

const utf16be = (text: string) => Buffer.from(text, 'utf16le').swap16();

describe('files as people save them', () => {
  const FILES = {
    'src/controllers/a.ts': `${doc('Café list', '@get /café', '@middleware auth,', '  audit')}export function a() {}\n`,
    'src/middleware/a.ts': guards('auth', 'audit', 'outer'),
    'src/route.ini': 'prefix = thé\nmiddleware = outer\n',
    'docroute.config.js': "export default {\n  prefix: 'où',\n};\n",
    'tsconfig.json': '{\n  // a comment\n  "extends": "./base.json",\n}\n',
    'base.json': '{ "compilerOptions": { "module": "preserve", "moduleResolution": "bundler" } }\n',
    'package.json': '{ "type": "module", "dependencies": { "express": "5" } }\n',
  };

  test.each([
    ['a UTF-8 BOM', (text: string) => `\ufeff${text}`],
    ['UTF-16 LE', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16 BE', (text: string) => utf16be(`\ufeff${text}`)],
    ['UTF-16 LE with no BOM', (text: string) => Buffer.from(text, 'utf16le')],
    ['UTF-16 BE with no BOM', utf16be],
    [
      'decomposed accents in paths',
      (text: string) => text.normalize('NFD').replace('Cafe\u0301', 'Café'),
    ],
    ['CRLF', (text: string) => text.replaceAll('\n', '\r\n')],
    ['CR', (text: string) => text.replaceAll('\n', '\r')],
    [
      'trailing spaces and tabs',
      (text: string) => text.replaceAll('\n', ' \t\n').replaceAll(' * ', '\t*\t'),
    ],
  ])('%s gives the same output', async (_name, save) => {
    const clean = new Project(FILES);
    // Node itself reads package.json, and only as UTF-8.
    const saved = new Project(
      Object.fromEntries(
        Object.entries(FILES).map(([file, text]) => [
          file,
          file === 'package.json' ? text : save(text),
        ]),
      ),
    );
    expect((await clean.generate()).routes).toMatchObject([
      { path: '/où/thé/café', middleware: ['outer', 'auth', 'audit'] },
    ]);
    await saved.generate();
    expect(saved.tree()).toEqual(clean.tree());
  });

  test.each(['src/controllers/a.ts', 'src/route.ini', 'docroute.config.js'])(
    'a legacy code page in a value of %s is named',
    async (file) => {
      const { problems } = await new Project({
        ...FILES,
        [file]: Buffer.from(FILES[file], 'latin1'),
      }).attempt();
      expect(problems).toMatchObject([
        { file, line: expect.any(Number), message: expect.stringContaining('not UTF-8') },
      ]);
    },
  );

  test.each([
    ['cut short', '{ "compilerOptions": {\n "module": "pres', /^base\.json:2:17 .*not valid JSON/],
    ['short of a comma', '{ "files": []\n "include": [] }', /^base\.json:2:2 .*not valid JSON/],
    ['in curly quotes', '{ “files”: [] }', /^base\.json:1:3 .*curly quotes/],
  ])('a tsconfig that is %s is named', async (_name, text, message) => {
    const { problems } = await new Project({ ...FILES, 'base.json': text }).attempt();
    expect(problems.map(({ message, hint }) => `${message} ${hint}`)).toEqual([
      expect.stringMatching(message),
    ]);
  });

  test.each([
    '',
    '// none',
    '{ "exclude": [".\\dist"] }',
    '{\u00a0"include": ["a/**/*", "//“b”,]", /* c, */], // d\n}',
  ])('the tsconfig %j is fine, as it is for tsc', (text) =>
    new Project({ ...FILES, 'base.json': text }).generate(),
  );

  test('a legacy code page outside values is harmless', async () => {
    const source = `// © Zoë\n${doc('Café list', '@get /a - thé')}export const a = () => 'é';`;
    expect(await scanned(Buffer.from(source, 'latin1'))).toMatchObject({
      problems: [],
      lines: ['GET /a'],
    });
  });

  test('linked folders are followed, and loops are not', async () => {
    const project = new Project({
      'src/controllers/a.ts': '/** @get /a */\nexport function a() {}',
      'other/b.ts': '/** @get /b */\nexport function b() {}',
    });
    for (const [to, from] of [
      ['other', 'src/controllers/linked'],
      ['src', 'src/controllers/up'],
      ['other', 'other/again'],
      ['gone', 'src/controllers/dead.ts'],
    ])
      fs.symlinkSync(project.path(to), project.path(from));
    expect(await project.scan()).toMatchObject({
      problems: [],
      routes: [{ path: '/a' }, { path: '/b' }],
    });
  });
});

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

describe('limits, under a cap on memory and processor time', () => {
  const capped = (source: string) => {
    const project = new Project({
      'src/controllers/a.ts': source,
      'src/controllers/ok.ts': `/** @get /ok */\nexport const ok = () => [${'[1],'.repeat(2000)}];`,
      'src/middleware/a.ts': guards('auth'),
    });
    return finished(
      spawn(
        'sh',
        [
          '-c',
          'ulimit -v 4000000; ulimit -t 30; ulimit -c 0; exec "$0" --max-old-space-size=1024 "$1" route:file',
          process.execPath,
          BIN,
        ],
        { cwd: project.dir },
      ),
    );
  };
  const handler = (tags: string, body = '') => `/**\n${tags}\n*/\nexport function a() { ${body} }`;
  const paths = (count: number, prefix = '') =>
    Array.from({ length: count }, (_, index) => `/${prefix}${index}`).join(', ');

  test.each([
    ['a file of 6 MiB', handler('@get /a', ' '.repeat(6 << 20)), /5 MiB/],
    [
      '1,001 brackets',
      handler('@get /a', `${'('.repeat(1001)}1${')'.repeat(1001)}`),
      /1,000 levels/,
    ],
    ['100,000 brackets', handler('@get /a', '['.repeat(100_000)), /1,000 levels/],
    ['brackets between comments', handler('@get /a', '(/*)*/'.repeat(50_000)), /1,000 levels/],
    ['a chain of arrows', handler('@get /a', `${'a=>'.repeat(100_000)}1`), /1,000 levels/],
    ['a chain of negations', handler('@get /a', `${'!'.repeat(1_000_000)}1`), /1,000 levels/],
    ['nested types', handler('@get /a', `let a: ${'A<'.repeat(7000)}`), /1,000 levels/],
    [
      'deep arguments',
      handler(`@get /a @meta(a=${'['.repeat(100_000)}${']'.repeat(100_000)})`),
      /32 deep/,
    ],
    ['deep optional parts', handler(`@get('${'[/a'.repeat(100)}${']'.repeat(100)}')`), /32 deep/],
    ['optional parts that multiply', handler(`@get('${'[/a]/b'.repeat(60)}')`), /1,000 routes/],
    ['1,001 paths', handler(`@get('${paths(1001)}')`), /1,000 routes/],
    [
      '501,000 routes',
      `${doc(...Array.from({ length: 1000 }, (_, index) => `@group /g${index}`))}export class A {\n${Array.from({ length: 501 }, (_, index) => `/** @get /${index} */ m${index}() {}`).join('\n')} }`,
      /500,000 routes/,
    ],
  ])('%s is refused', async (_name, source, message) => {
    const { status, stderr } = await capped(source);
    expect(stderr).toMatch(
      new RegExp(`^src/controllers/a\\.ts.*${message.source}[^]*\\n1 error\\.`),
    );
    expect(status).toBe(1);
  });

  test.each([
    ['900 brackets', handler('@get /a', `${'['.repeat(900)}${']'.repeat(900)}`)],
    ['brackets in a string', handler('@get /a', `'${'('.repeat(5000)}'`)],
    ['1,000 paths', handler(`@get('${paths(1000)}')`)],
    ['a comment of a million words', handler(`${'word @ '.repeat(500_000)}\n@get /a`)],
    ['a line of 20,000 tags', handler(`@get /a ${'@middleware auth '.repeat(20_000)}`)],
    ['100,000 lines of prose', handler(`@get /a\n${'more prose\n'.repeat(100_000)}`)],
    [
      'a long run of spaces',
      handler(`@get /a ${' '.repeat(1_000_000)} x\n@des a${' '.repeat(1_000_000)}b`),
    ],
  ])('%s is fine', async (_name, source) =>
    expect(await capped(source)).toMatchObject({ status: 0, stderr: '' }),
  );
});
