import { format } from 'prettier';
import { expect, test } from 'vitest';
import { appOf, imported, routeImport } from './importing.js';
import { app, FACTORIES, guard, guards, handler, handlers, router } from './pieces.js';

/* What an import leaves for the owner to read, and to decide. */

const withRouter = (lines: string, controller: string) => ({
  'app.js': app("app.use('/a', require('./routes/a'));"),
  'middleware/checks.js': `${guards('auth')}${FACTORIES}exports.debug = ${guard('logged', ' req.at = req.path;')};\n`,
  'routes/a.js': router('a', lines),
  'controllers/a.js': controller,
});

test("a router that serves as a guard keeps its name, and a use() goes into the file's header", async () => {
  const { project, notes } = await imported({
    ...withRouter(
      "const apikey = require('../apikey');\nrouter.use(apikey);\nrouter.get('/:id', m.wrap(c.show));",
      handlers('show'),
    ),
    'apikey.js': `module.exports = require('express').Router().use(${guard('key', ' req.id = req.params.id;')});\n`,
  });
  expect(project.read('controllers/a.js')).toBe(
    `/**\n * @import apikey from '../apikey'\n * @group /a\n * @middleware apikey\n */\n\n/** @get /:id */\n${handlers('show')}`,
  );
  expect(notes).toMatchObject([{ hint: expect.stringContaining('requireGuard') }]);
});

test("tags join a handler's comment, and a heading describes no route", async () => {
  const { project } = await imported(
    withRouter(
      "// For the shop\nrouter.get('/', c.list);\nrouter.post('/', c.add);",
      `// Lists them.\n${handlers('list')}\n/* Adds one. */\n${handlers('add')}`,
    ),
  );
  expect(project.read('controllers/a.js')).toBe(
    `/** @group /a */\n\n/**\n * Lists them.\n * @get /\n */\n${handlers('list')}\n/**\n * Adds one.\n * @post /\n */\n${handlers('add')}`,
  );
});

test('an argument that has the name of its handler is imported under a longer one', async () => {
  const { project } = await imported({
    ...withRouter(
      "const { list } = require('../a.validation');\nrouter.get('/', m.allow(list), c.list);",
      handlers('list'),
    ),
    'a.validation.js': "exports.list = { page: 'number' };\n",
  });
  expect(project.read('controllers/a.js')).toContain('@middleware m.allow(listValidation)');
});

test('--trust lets a logger see another path, and the report suggests it', async () => {
  const project = appOf({
    ...withRouter("router.get('/', c.list);", handlers('list')),
    'app.js': app(
      "const api = express.Router();\napi.use(debug);\napi.use('/a', require('./routes/a'));\napp.use('/api', api);",
      "const { debug } = require('./middleware/checks');",
    ),
  });
  expect((await routeImport(project)).left[0].reason).toContain('pass --trust debug');
  expect((await routeImport(project, '--trust', 'debug')).imported).toMatchObject([
    { path: '/api/a', middleware: ['debug'] },
  ]);
  expect(await routeImport(project, '--trust', 'debg')).toMatchObject({ status: 2 });
});

test('a test that the app is there holds nothing back', async () => {
  const { routes, project } = await imported({
    ...withRouter("router.get('/', c.list);", handlers('list')),
    'app.js': app("require('./mount')(app);"),
    'mount.js':
      "module.exports = (app) => {\n  if (!app) return;\n  app.use('/a', require('./routes/a'));\n};\n",
  });
  expect([routes, project.has('mount.js')]).toEqual([['GET /a'], false]);
});

test('an import of few routes is advised against', async () => {
  const { routes, notes } = await imported({
    'app.js': app(
      ['b', 'c'].map((name) => `app.get('/${name}', ${handler(name)});`).join('\n') +
        "\napp.get('/a', require('./a').a);",
    ),
    'a.js': handlers('a'),
  });
  expect(routes).toEqual(['GET /a']);
  expect(notes.map(({ code }) => code).sort()).toEqual(['import-few', 'import-options']);
});

test('a class that makes the app leads to the file that builds it', async () => {
  const project = appOf({
    'app.js':
      "const express = require('express');\nexports.App = class { constructor() { this.app = express(); } };\n",
    'server.js': "const { App } = require('./app');\nnew App();\n",
  });
  const { problems } = await routeImport(project, 'app.js');
  expect(problems[0].hint).toBe('Name that file: docroute route:import server.js.');
});

test.each([
  ['.prettierrc', '{ "tabWidth": 4 }', true],
  ['prettier.config.js', "require('fs').writeFileSync(`${__dirname}/ran`, '');", false],
])(
  "the project's Prettier formats the changes, unless %s is code",
  async (name, config, isData) => {
    const tidy = (text: string) => format(text, { parser: 'babel', tabWidth: 4 });
    const lines = `router.get('/', m.auth, m.wrap(async (req, res) => { res.send('${'a'.repeat(44)}', 'and some more'); }));`;
    const project = appOf({
      ...withRouter('', ''),
      'package.json': { dependencies: { express: '^4.0.0', prettier: '*' } },
      'routes/a.js': await tidy(router('a', lines)),
      [name]: config,
    }).install('prettier');
    const { notes } = await routeImport(project, 'app.js', '--write');
    const text = project.read('routes/a.js');
    expect(text).toContain('@get /');
    expect(text === (await tidy(text))).toBe(isData);
    expect(notes.some(({ code }) => code === 'import-format')).toBe(!isData);
    expect(project.has('ran')).toBe(false);
    expect(project.read('.prettierignore')).toBe('/routes/generated/\n');
  },
);
