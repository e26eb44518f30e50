import { expect, test } from 'vitest';
import { load, Project } from '../support/project.js';

const FILE = 'src/routes/docroute/http.js';
const CONTROLLER = `import { find } from '../services/find.js';
/** @get /a */ export const a = () => find();`;
const SERVICE = `import { HttpError } from '../routes/docroute/http.js';
export function find() { throw new HttpError(404, 'None.'); }`;

test('a project gets no code for what it does not use', async () => {
  const project = new Project({
    'src/controllers/a.js': '/** @get /{id} */ export const a = (id) => ({ id });',
  });
  await project.generate();
  expect(project.has(FILE)).toBe(false);
  expect(Object.values(project.tree()).join()).not.toMatch(
    /text\/event-stream|multipart|fromCookie|docroute\.Reply|oncePerRequest/,
  );
});

test('the file comes and goes with an import outside the controllers, whatever is cached', async () => {
  const plain = 'export const find = () => 1;';
  const project = new Project({ 'src/controllers/a.js': CONTROLLER });
  for (const service of [plain, SERVICE, plain]) {
    project.write({ 'src/services/find.js': service });
    expect((await project.cli('route:file', '--strict')).status).toBe(0);
    expect(project.has(FILE)).toBe(service === SERVICE);
  }
});

test('CommonJS gets it too, and it refuses what cannot be sent', async () => {
  const project = new Project({
    'package.json': { dependencies: { express: '*' } },
    'src/controllers/a.js': `const { reply } = require('../routes/docroute/http');
      /** @get /a */ exports.a = () => reply(1);`,
  });
  await project.generate();
  const { reply, redirect, HttpError } = load(project.path(FILE));
  expect(() => reply(1, { headers: { 'a b': '1' } })).toThrow('name of a header');
  expect(() => reply(1, { cookies: { 'a=b': '1' } })).toThrow('name of a cookie');
  expect(() => reply(1, { cookies: { a: { value: '', maxAge: NaN } } })).toThrow('not valid');
  expect(() => reply(1, { status: 42 })).toThrow(RangeError);
  expect(() => redirect('/', 200)).toThrow(RangeError);
  expect(() => new HttpError(200, '')).toThrow(RangeError);
  expect(reply(1, { cookies: { '__Host-a': '\ud800' } }).headers).toEqual([
    ['set-cookie', '__Host-a=%EF%BF%BD; Path=/; HttpOnly; Secure; SameSite=Lax'],
  ]);
});

test('mount writes it on a first run, and takes the options for errors', async () => {
  const project = new Project({
    'src/controllers/a.js': `${CONTROLLER}\n/** @get /b */ export function b() { throw new Error('hidden'); }`,
    'src/services/find.js': SERVICE,
  });
  const script = `import { createServer } from 'node:http';
    import express from 'express';
    import { mount } from 'docroute';
    const app = express();
    await mount(app, { errors: 'problem', uploadLimit: 1, onError: ({ message }) => console.log(message) });
    const server = createServer(app).listen(0, '127.0.0.1', async () => {
      for (const path of ['a', 'b'])
        console.log((await (await fetch(\`http://127.0.0.1:\${server.address().port}/\${path}\`)).json()).detail);
      server.close();
    });`;
  expect(await project.install('docroute').write({ 'main.js': script }).node('main.js')).toEqual({
    status: 0,
    stdout: 'None.\nhidden\nInternal Server Error\n',
    stderr: '',
  });
  expect(Object.keys(project.tree())).toEqual(['docroute/http.js']);
});
