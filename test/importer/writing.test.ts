import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { findHandWrittenEntry } from '../../src/importer/detect.js';
import { blocksIn } from '../support/manual.js';
import { Project } from '../support/project.js';
import { appOf, filesOf, imported, routeImport } from './importing.js';
import { app, FACTORIES, guards, handler, handlers, router } from './pieces.js';

const SMALL = {
  'app.js': app("app.use('/a', a);", "const a = require('./routes/a');"),
  'middleware/checks.js': guards('auth'),
  'routes/a.js': router('a', "router.get('/', m.auth, c.list);\nrouter.get('/*', c.file);"),
  'controllers/a.js': handlers('list', 'file'),
};

test("the manual's router gives the manual's controller", async () => {
  const { project } = await imported(
    {
      ...blocksIn('docs/guide/importing.md'),
      'src/app.js': app("app.use('/notes', require('./routes/notes'));"),
      'src/middleware/auth.js': guards('auth') + FACTORIES,
      'src/store.js': '',
    },
    { entry: 'src/app.js' },
  );
  expect(filesOf(project)).toMatchObject(blocksIn('docs/guide/importing.md', 'imported'));
});

test('old comments keep their prose and lose their claims, and API blocks stay where they were', async () => {
  const block = '/**\n * @swagger\n * /a:\n *   get:\n *     summary: Lists\n */\n';
  const { project, routes } = await imported({
    ...SMALL,
    'routes/a.js': router(
      'a',
      `${block}router.get('/', c.list);\nrouter.route('/:id')\n${block}.delete(m.auth, c.drop);`,
    ),
    'controllers/a.js': `'use strict';
// @desc    Lists them all
// @route   POST /wrong
// @access  Private
// eslint-disable-next-line no-console
exports.list = ${handler('list')};

/**
 * Drops one.
 * @route {GET} /other
 * @middleware nothing
 * @param {object} req
 * @Audited(daily)
 */
exports.drop = ${handler('drop')};

/**
 * Was never routed.
 * @route GET /wipe
 */
exports.wipe = ${handler('wipe')};
`,
  });
  expect(routes).toEqual(['GET /a', 'DELETE /a/:id']);
  expect(project.read('controllers/a.js')).toBe(`'use strict';

/**
 * @import m from '../middleware/checks'
 * @group /a
 */

/**
 * Lists them all
 * @get /
 */
// eslint-disable-next-line no-console
exports.list = ${handler('list')};

/**
 * Drops one.
 * @param {object} req
 * @Audited(daily)
 * @delete /:id
 * @middleware m.auth
 */
exports.drop = ${handler('drop')};

/** Was never routed. */
exports.wipe = ${handler('wipe')};
`);
  expect(project.read('routes/a.js')).toBe(`${block}\n${block}`);
  expect(JSON.parse(project.read('docroute.config.json'))).toEqual({
    path: 'controllers',
    out: 'routes/generated',
    ignoreTags: 'audited',
  });
});

test("what a route's comments say goes to its handler", async () => {
  const { project } = await imported({
    ...SMALL,
    'routes/a.js': router(
      'a',
      `// Open on purpose
router.get('/', c.list); // The app polls this
router.get(
  '/all',
  m.auth, // Staff only
  c.list,
);`,
    ),
    'controllers/a.js': `/**\n * Lists them.\n * @param req\n */\n${handlers('list')}`,
  });
  expect(project.read('controllers/a.js')).toContain(
    ['Lists them.', 'Open on purpose', 'The app polls this', 'Staff only', '@param req'].join(
      '\n * ',
    ),
  );
});

test('what a router loads for its effect still loads before its controller', async () => {
  const { project } = await imported({
    ...SMALL,
    'routes/a.js': `require('../plugin');\n${SMALL['routes/a.js']}`,
    'plugin.js': 'globalThis.isPlugged = true;',
    'controllers/a.js': `const { isPlugged } = globalThis;\n${SMALL['controllers/a.js']}`,
  });
  expect(project.read('app.js')).toContain("require('./plugin');\nconst { registerRoutes }");
});

test("edits follow a file's quotes, semicolons, line ends and encoding", async () => {
  const styled = (text: string) =>
    text.replaceAll("'", '"').replace(/;$/gm, '').replaceAll('\n', '\r\n');
  const utf16 = (text: string) => Buffer.from(`\uFEFF${styled(text)}`, 'utf16le');
  const legacy = (text: string) => Buffer.from(`// caf\xe9\n\n${text}`, 'latin1');
  const { project } = await imported({
    ...SMALL,
    'app.js': utf16(SMALL['app.js']),
    'routes/a.js': router('a', "router.get('/', c.list);"),
    'controllers/a.js': legacy(handlers('list')),
  });
  expect(fs.readFileSync(project.path('app.js'))).toEqual(
    utf16(app('registerRoutes(app);', "const { registerRoutes } = require('./routes');")),
  );
  expect(fs.readFileSync(project.path('controllers/a.js'))).toEqual(
    legacy(`/** @group /a */\n\n/** @get / */\n${handlers('list')}`),
  );
});

test('a file that only a router loaded, and that does something, is still loaded', async () => {
  const { project } = await imported({
    ...SMALL,
    'routes/a.js': router(
      'a',
      "const unused = require('../strategies');\nrouter.get('/', c.list);",
    ),
    'strategies.js': "require('passport').use('jwt');\n",
  });
  expect(project.read('app.js')).toContain("require('./strategies');\nconst { registerRoutes }");
});

test('the command prints its plan and writes nothing, and with --write keeps a copy of each old file', async () => {
  const project = appOf(SMALL);
  const before = filesOf(project);
  expect(findHandWrittenEntry(project.dir)).toBe('app.js');
  const { status, stdout } = await project.cli('route:import');
  expect([status, filesOf(project)]).toEqual([0, before]);
  expect(stdout).toMatch(/controllers\/a.js\n {2}GET \/a {2}m.auth → list\n/);
  expect(stdout).toMatch(/GET \/a\/\* {2}routes\/a.js:8\n {4}Its path has a wildcard/);
  expect(stdout).toMatch(
    /1 route can be imported. 1 route stays hand-written.\n.*\n.*not proved.*\nNothing was written/,
  );

  const { copies, files } = await routeImport(project, 'app.js', '--write');
  const changed = files.filter(({ change }) => change === 'changed').map(({ file }) => file);
  expect(changed).toEqual(['app.js', 'controllers/a.js', 'routes/a.js']);
  expect(project.tree(copies)).toEqual(
    Object.fromEntries(changed.map((file) => [file, before[file]])),
  );
});

test('if the generated files cannot be written, every file is put back', async () => {
  const project = appOf({
    ...SMALL,
    'routes/a.js': router('a', "router.get('/', c.list);"),
    'out/docroute': 'A file, where a folder has to be.',
  });
  const before = filesOf(project);
  const { status, problems } = await routeImport(project, 'app.js', '--write', '--out', 'out');
  expect([status, problems.map(({ code }) => code), filesOf(project)]).toEqual([
    1,
    ['write-failed'],
    before,
  ]);
});

test('an app that has generated routes already gets more, and its config is extended', async () => {
  const project = appOf({
    ...SMALL,
    'docroute.config.js': "module.exports = {\n  path: 'api',\n  out: 'generated',\n};\n",
    'api/ping.js': '/** @get /ping/{n} @param {number} n */\nexports.ping = (n) => n;\n',
    'app.js': app(
      "require('./generated').registerRoutes(app);\napp.use('/a', require('./routes/a'));",
    ),
  });
  await project.generate();
  expect((await routeImport(project, 'app.js', '--write')).imported).toHaveLength(1);
  expect(project.read('docroute.config.js')).toBe(
    "module.exports = {\n  path: ['api', 'controllers'],\n  out: 'generated',\n};\n",
  );
  expect(
    (await project.scan()).routes.map(({ path, middleware }) => `${path} ${middleware}`).sort(),
  ).toEqual(['/a m.auth', '/ping/{n} ']);
  expect(project.read('app.js').match(/registerRoutes/g)).toHaveLength(1);
});

test('what cannot be read is an error, and nothing is written', async () => {
  const messageFor = async (project: Project, entry = 'app.js') => {
    const before = filesOf(project);
    const { status, problems } = await routeImport(project, entry, '--write');
    expect(filesOf(project)).toEqual(before);
    return `${status} ${problems[0].message}`;
  };
  const stray = {
    'docroute.config.json': { path: 'controllers' },
    'controllers/b.js': `/** @route GET /wipe */\n${handlers('wipe')}`,
  };
  expect(await messageFor(new Project({ 'app.js': "import Koa from 'koa';" }, 'koa'))).toBe(
    '2 route:import reads only Express, and this project uses koa.',
  );
  expect(await messageFor(appOf({ 'app.js': "require('fastify')();" }))).toBe(
    '2 route:import reads only Express, and app.js uses fastify.',
  );
  expect(await messageFor(appOf(SMALL), 'nowhere.js')).toBe(
    '2 nowhere.js is not a file of this project.',
  );
  expect(await messageFor(appOf(SMALL), 'routes/a.js')).toContain(
    'Neither routes/a.js nor anything that it imports calls express()',
  );
  expect(
    await messageFor(appOf({ ...SMALL, 'middleware/checks.js': 'exports.auth = (;' })),
  ).toMatch(/^1 middleware\/checks.js:1:\d+ has a syntax error/);
  expect(await messageFor(appOf({ ...SMALL, ...stray }))).toMatch(
    /^1 The tag at controllers\/b.js:1:5 makes GET \/wipe/,
  );
});
