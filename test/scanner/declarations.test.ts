import { createServer } from 'node:http';
import { describe, expect, test } from 'vitest';
import { load, Project, scanned } from '../support/project.js';
import { listen } from '../support/serve.js';

/** Generates, compiles, and returns what GET /a answers. */
async function answerOf(file: string, source: string, type: string) {
  const project = new Project({
    'package.json': { type, dependencies: { express: '5' } },
    [`src/controllers/${file}`]: source,
  });
  const { files, routes } = await project.generate();
  const index = files
    .find((name) => name.includes('/index.'))
    .replace(/^src/, 'build')
    .replace(/ts$/, 'js');
  const app = load('express')();
  load(project.transpile().path(index)).registerRoutes(app);
  return [routes[0].action, (await (await listen(createServer(app)))('GET /a')).text];
}

describe('handlers', () => {
  const tag = '\n/** @get /a */\n';
  test.each([
    [`export class A {${tag}show() { return this.word; } word = 'ok'; }`, 'A.show'],
    [`export class A {${tag}static show() { return this.word; } static word = 'ok'; }`, 'A.show'],
    [`export class A {${tag}show = async () => 'ok'; }`, 'A.show'],
    [`export class A {${tag}'by-id'() { return 'ok'; } }`, 'A.by-id'],
    [
      `export class A {${tag}show(): string;\nshow(a?: never): string;\n// note\nshow() { return 'ok'; } }`,
      'A.show',
    ],
    [
      `const d = (x: unknown) => x as never;\n/** @prefix a */\n@d export class A {\n/** @get */\n@d\nshow() { return 'ok'; } }`,
      'A.show',
    ],
    [
      `const d = (x: unknown) => x as never;\nexport class A {\n@d${tag}show() { return 'ok'; } }`,
      'A.show',
    ],
    [`export default class {${tag}show() { return 'ok'; } }`, 'UserFile.show'],
    [`class A {${tag}show() { return 'ok'; } }\nexport { A as B };`, 'B.show'],
    [`export const A = class {${tag}show() { return 'ok'; } };`, 'A.show'],
    [`${tag}export async function show() { return 'ok'; }`, 'show'],
    [`${tag}export function show(): string;\nexport function show() { return 'ok'; }`, 'show'],
    [`${tag}export const show = (() => 'ok') satisfies () => string;`, 'show'],
    [
      `const wrap = (f: unknown) => f;${tag}export const show = wrap(async (req, res) => res.send('ok'));`,
      'show',
    ],
    [
      `${tag}export const show = [(req, res, next) => next(), (req, res) => res.send('ok')];`,
      'show',
    ],
    [`${tag}function show() { return 'ok'; }\nexport { show as delete };`, 'delete'],
    [`${tag}export default () => 'ok';`, 'userFile'],
    [`const own = () => 'ok';${tag}export const show = own;`, 'show'],
    [
      `const wrap = (f: unknown) => f;${tag}function show(req, res) { res.send('ok'); }\nexport default wrap(show);`,
      'userFile',
    ],
    [
      `export class A { own() { return this.word; } word = 'ok';${tag}show = this.own.bind(this); }`,
      'A.show',
    ],
    [`export class A {${tag}static show() { return 'ok'; } }\nexport default new A();`, 'A.show'],
    [`${tag}function show() { return 'ok'; }\nexport default show;`, 'show'],
    [`export const users = { word: 'ok',${tag}show() { return this.word; } };`, 'users.show'],
    [`${tag}const show = () => 'ok';\nexport default { show };`, 'userFile.show'],
    [
      `class A { constructor(private word: string) {}${tag}show() { return this.word; } }\nexport const a = new A('ok');`,
      'A.show',
    ],
    [
      `export class A { constructor(private word: string) {}${tag}show() { return this.word; } }\nexport default new A('ok');`,
      'A.show',
    ],
    [`export class Router {${tag}show() { return 'ok'; } }`, 'Router.show'],
    [`${tag}export const send = () => 'ok';`, 'send'],
    [`${tag}export const app = () => 'ok';`, 'app'],
  ])('%s', async (source, action) => {
    expect(await answerOf('user-file.ts', source, 'module')).toEqual([action, 'ok']);
  });

  describe.each(['commonjs', 'module'])('in CommonJS, from a package of the type %s', (type) => {
    test.each([
      [`exports.word = 'ok';${tag}exports.show = function () { return this.word; };`, 'show'],
      [`${tag}module.exports.show = async (req, res) => res.send('ok');`, 'show'],
      [`${tag}const show = () => 'ok';\nmodule.exports = { list: show };`, 'list'],
      [`module.exports = { word: 'ok',${tag}show() { return this.word; } };`, 'show'],
      [`${tag}module.exports = function show() { return 'ok'; };`, 'show'],
      [`class A {${tag}show() { return 'ok'; } }\nmodule.exports = A;`, 'A.show'],
      [`const users = {};${tag}users.show = () => 'ok';\nmodule.exports = users;`, 'users.show'],
      [`class A {${tag}show() { return 'ok'; } }\nmodule.exports = { A };`, 'A.show'],
      [`class A {${tag}show() { return 'ok'; } }\nmodule.exports = new A();`, 'A.show'],
      [`const users = {${tag}show: () => 'ok' };\nmodule.exports = users;`, 'users.show'],
    ])('%s', async (source, action) => {
      expect(await answerOf('users.cjs', source, type)).toEqual([action, 'ok']);
    });
  });

  test('an ES module in a CommonJS package', async () => {
    expect(await answerOf('a.mjs', `${tag}export default () => 'ok';`, 'commonjs')).toEqual([
      'a',
      'ok',
    ]);
  });
});

describe('file headers', () => {
  const two = '/** @get /a */\nexport function a() {}\n/** @get /b */\nexport function b() {}';
  test.each([
    `/** @prefix x @middleware auth */\nimport 'y';\n${two}`,
    `#!/usr/bin/env node\n/** @prefix x @middleware auth */\n'use strict';\nconst y = require('y');\n${two}`,
    `import 'y';\n\n/** @prefix x @middleware auth */\n\n${two}`,
    `/** @prefix x @middleware auth */\n${two}`,
    `/** @group /x middleware=auth */\nconst y = () => 1;\n${two}`,
    `/** @prefix x @middleware auth */\n\nexport class A {\n/** @get /a */\na() {} }\nexport class B {\n/** @get /b */\nb() {} }`,
    `/** @prefix x @middleware auth */\nmodule.exports = {\n/** @get /a */\na() {},\n/** @get /b */\nb() {} };`,
  ])('%j', async (source) => {
    expect(await scanned(source)).toMatchObject({
      problems: [],
      lines: ['GET /x/a [auth]', 'GET /x/b [auth]'],
    });
  });
});
