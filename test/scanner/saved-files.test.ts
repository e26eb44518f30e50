import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { doc, guards, Project, scanned } from '../support/project.js';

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

  test('a legacy code page in a type that a request is held to is named', async () => {
    const types = {
      Literal: "{ size: 'größer' | 'small' }",
      Pattern: '{\n/** @pattern ^[a-zé]+$ */\nitem: string }',
      Key: "Pick<{ 'clé': string }, 'clé'>",
      Described: '{\n/** Le café */\nitem: string }',
    };
    const source = Object.entries(types).map(
      ([name, type]) =>
        `type ${name} = ${type};\n/** @post /${name} */\nexport const take${name} = (body: ${name}) => body;\n`,
    );
    const { problems } = await scanned(Buffer.from(source.join(''), 'latin1'));
    expect(problems.map(({ severity, message }) => `${severity}: ${message}`)).toEqual(
      ['Literal', 'Pattern', 'Key'].map((name) =>
        expect.stringMatching(`^error: .* type ${name} holds bytes that are not UTF-8`),
      ),
    );
  });

  test.each([
    [Buffer.from('// café\nconst a = 1;\nconst thé = 2;', 'latin1'), 'Save the file as UTF-8'],
    [Buffer.from('// café\nconst a = 1;\nconst th👩 = 2;'), 'U+1F469'],
  ])('a character that code cannot hold is pointed at', async (source, hint) => {
    const tagged = Buffer.concat([source, Buffer.from('\n/** @get /a */\nexport function b() {}')]);
    expect((await scanned(tagged)).problems).toMatchObject([
      { line: 3, column: 9, hint: expect.stringContaining(hint) },
    ]);
  });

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
