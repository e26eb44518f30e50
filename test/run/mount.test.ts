import { EventEmitter } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:http';
import { expect, test } from 'vitest';
import { docroute, load, Project, TARGETS } from '../support/project.js';
import { APPS, listen, serverOf } from '../support/serve.js';

const controller = (path: string) => `export class A {
  constructor(word) { this.word = word; }
  /** @get ${path}/{rest*} name=a */
  show(rest) { return { rest, word: this.word }; }
  /** @hears say */
  say(word) { this.word = word; }
}`;
const resolve = (Class) => new Class('hello');

test.each(TARGETS)('mounts on %s, with no route files', async (target) => {
  const project = new Project(
    { 'package.json': { type: 'module' }, 'src/controllers/a.js': controller('/a') },
    target,
  );
  const app = APPS[target]();
  const { route, routes, registerListeners } = await docroute.mount(app, {
    cwd: project.dir,
    resolve,
  });
  const send = await listen(await serverOf(target, app));
  expect((await send(`GET ${route('a', { rest: 'x/y' })}`)).json).toEqual({
    rest: 'x/y',
    word: 'hello',
  });
  const emitter = new EventEmitter();
  registerListeners(emitter);
  emitter.emit('say', 'again');
  expect((await send('GET /a')).json.word).toBe('again');
  expect([routes.length, project.has('src/routes')]).toEqual([1, false]);
});

test.each([
  ['module', 'a.ts', controller],
  ['commonjs', 'a.ts', controller],
  ['commonjs', 'a.js', (path: string) => controller(path).replace('export', 'module.exports =')],
])(
  'in a %s package with %s, it generates only when the sources changed',
  async (type, file, source) => {
    const project = new Project({
      'package.json': { type },
      [`src/controllers/${file}`]: source('/a'),
    });
    const statusOf = async (path: string) => {
      const app = APPS.express5();
      await docroute.mount(app, { cwd: project.dir, resolve });
      return (await (await listen(createServer(app)))(`GET ${path}`)).status;
    };
    const folder = 'node_modules/.cache/docroute/mount';
    const times = () =>
      Object.keys(project.tree(folder)).map(
        (name) => fs.statSync(project.path(`${folder}/${name}`)).ctimeMs,
      );
    expect(await statusOf('/a')).toBe(200);
    const before = times();
    expect([await statusOf('/a'), times()]).toEqual([200, before]);
    project.write({ [`src/controllers/${file}`]: source('/b') });
    expect([await statusOf('/a'), await statusOf('/b')]).toEqual([404, 200]);
  },
);

test('rejects with the problems', async () => {
  const project = new Project({
    'src/controllers/a.js': '/** @get /a @middleware gone */\nexport function a() {}',
  });
  await expect(docroute.mount(APPS.express5(), { cwd: project.dir })).rejects.toMatchObject({
    message: expect.stringContaining('a.js:1:13'),
    problems: [{ code: 'unknown-middleware' }],
  });
});

test.each([
  [APPS.express5(), { scope: 'Request' }, 'It takes singleton or request'],
  [APPS.express5(), { methodNotAlowed: true }, 'Did you mean "methodNotAllowed"'],
  [APPS.express5(), null, 'The options cannot be null'],
  [{}, {}, 'not an app or router'],
  [load('express'), {}, 'not an app or router'],
  [undefined, {}, 'not an app or router'],
])('rejects bad arguments, case %#', async (app, options, message) => {
  await expect(docroute.mount(app, options)).rejects.toMatchObject({
    message: expect.stringContaining(message),
    problems: [{ code: 'usage' }],
  });
});

test('says so where the cache folder cannot be written', async () => {
  const project = new Project({
    'src/controllers/a.js': controller('/a'),
    'node_modules/.cache': 'a file',
  });
  await expect(docroute.mount(APPS.express5(), { cwd: project.dir })).rejects.toMatchObject({
    problems: [{ code: 'write-failed' }],
  });
});

test("TypeScript controllers share the app's modules under plain Node", async () => {
  const project = new Project({
    'src/state.js': 'export const state = {};',
    'src/controllers/a.ts': `import { state } from '../state.js';
      enum Kind { Shared }
      export class A { constructor() { state.kind = Kind[0]; } /** @get /a */ a() {} }`,
    'server.js': `import express from 'express';
      import { mount } from 'docroute';
      import { state } from './src/state.js';
      await mount(express());
      console.log(state.kind);`,
  }).install('docroute');
  expect(await project.node('server.js')).toMatchObject({ stdout: 'Shared\n', status: 0 });
});
