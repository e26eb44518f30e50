import { describe, expect, test } from 'vitest';
import { guards, scanned } from '../support/project.js';

describe('inheritance', () => {
  const crud =
    '/** @middleware auth */\nexport abstract class Crud {\n/** @get /{id} @name(show) */\nshow(req, res) {} }';
  const cats = (imports: string, parent = 'Crud') =>
    `${imports}\n/** @group /cats */\nexport class Cats extends ${parent} {}`;
  const files = {
    'src/lib/crud.ts': crud,
    'src/lib/index.ts': "export { Crud as Base } from './crud.js';",
    'src/lib/old.cjs': `${crud.replace('export abstract ', '')}\nmodule.exports = Crud;`,
    'tsconfig.json': '{ // aliases\n "extends": "./base.json", }',
    'base.json': { compilerOptions: { paths: { '@lib/*': ['./src/lib/*'] } } },
  };

  test.each([
    cats("import { Crud } from '../lib/crud.js';"),
    cats("import { Base as Crud } from '../lib';"),
    cats("import { Crud } from '@lib/crud';"),
    cats("import * as lib from '../lib/index.js';", 'lib.Base<string>'),
    cats("import Crud from '../lib/old.cjs';"),
    cats("const Crud = require('../lib/old.cjs');"),
    cats("import { Crud } from '../lib/crud.js';\nclass Middle extends Crud {}", 'Middle'),
  ])('%j', async (source) => {
    expect(await scanned(source, {}, files)).toMatchObject({
      problems: [],
      lines: ['GET /cats/{id} [auth] show'],
    });
  });

  test.each([
    [cats("import { Crud } from '../lib/gone.js';"), ['unknown-parent']],
    [cats("import { Crud } from '~/lib/crud';"), ['unknown-parent']],
    [cats("import { Nothing as Crud } from '../lib/crud.js';"), ['unknown-parent']],
    [cats("import { Crud } from '../lib/crud.js';", 'Audited(Crud)'), ['warning:unknown-parent']],
    [cats('class Crud extends Cats {}'), ['cycle']],
    [cats("import { EventEmitter as Crud } from 'node:events';"), []],
    [cats("import { Router as Crud } from 'express';"), []],
  ])('%j reports %j', async (source, codes) =>
    expect((await scanned(source, {}, files)).codes).toEqual(codes),
  );

  test('an instance of a class outside --path is served, and one of a scanned class is not served twice', async () => {
    const files = (folder: string) => ({
      [`src/${folder}/b.ts`]: 'export class B {\n/** @get /b */\nb() {} }',
    });
    for (const folder of ['lib', 'controllers']) {
      const source = `import { B } from '../${folder}/b.js';\nexport default new B();`;
      expect(await scanned(source, {}, files(folder))).toMatchObject({
        problems: [],
        lines: ['GET /b'],
      });
    }
  });

  test('an override with only middleware keeps the route, and a subclass renames', async () => {
    const source = `${crud.replace('auth', 'auth @name(crud)')}\n/** @name(cats) */\nexport class Cats extends Crud {\n/** @middleware audit */\nshow(req, res) {} }`;
    expect((await scanned(source)).lines).toEqual(['GET /{id} [auth audit] cats.show']);
  });

  test("a parent's middleware is looked up in the parent's file", async () => {
    const { routes, project } = await scanned(
      cats("import { Crud } from '../lib/crud.js';"),
      {},
      { 'src/lib/crud.ts': `${guards('auth')}${crud}` },
    );
    await project.generate();
    expect(routes[0].middleware).toEqual(['auth']);
    expect(project.read('src/routes/app.ts')).toContain("import { auth } from '../lib/crud.js';");
  });
});
