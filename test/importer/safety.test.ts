import { expect, test } from 'vitest';
import type { Files } from '../support/project.js';
import { appOf, filesOf, imported, routeImport } from './importing.js';
import { app, FACTORIES, guards, handler, handlers, router } from './pieces.js';

/* An import must not open a route by changing when code runs, or what another user of the app gets. */

const checks = guards('auth') + FACTORIES;

test.each([
  ['a constant', 'const guard = requireToken(config.token);', 'guard', 'Tags cannot reach guard'],
  ['a call in a route', '', 'requireToken(config.token)', undefined],
])('%s that needs the secrets is not made before they are loaded', async (_, made, use, reason) => {
  const project = appOf(
    {
      'app.js': `import express from 'express';
import { config, loadSecrets, requireToken } from './secrets.js';
import { home, report } from './controllers/site.js';
const app = express();
app.get('/', home);
await loadSecrets();
${made}
app.get('/report', ${use}, report);
`,
      'secrets.js': `export const config = {};
export async function loadSecrets() { config.token = await 'secret'; }
export const requireToken = (token) => (req, res, next) => req.query.token === token ? next() : res.sendStatus(401);
`,
      'controllers/site.js': `export const home = ${handler('home')};\nexport const report = ${handler('report')};\n`,
    },
    { isModule: true },
  );
  const { left } = await routeImport(project, 'app.js', '--write');
  if (reason)
    expect(left).toMatchObject([{ path: '/report', reason: expect.stringContaining(reason) }]);
  expect(project.read('app.js')).toMatch(
    reason ? /loadSecrets\(\);\nconst guard = / : /loadSecrets\(\);\s+registerRoutes\(app\)/,
  );
});

test('a router that is loaded after set-up does not become a controller that is loaded before it', async () => {
  const { routes, left } = await imported({
    'app.js': `const express = require('express');
const { load } = require('./secrets');
function start() {
  load();
  const app = express();
  app.use('/a', require('./routes/a'));
}
start();
`,
    'secrets.js':
      "const config = {};\nexports.config = config;\nexports.load = () => { config.role = 'admin'; };\n",
    'middleware/checks.js': checks,
    'routes/a.js': router(
      'a',
      "const { config } = require('../secrets');\nconst guard = m.allow(config.role);\nrouter.get('/', guard, c.list);",
    ),
    'controllers/a.js': handlers('list'),
  });
  expect(routes).toEqual([]);
  expect(left[0].reason).toMatch(/^const guard .* would run before load\(\); at app.js:4/);
});

const SITE = {
  'middleware/checks.js': checks,
  'routes/home.js': router('home', "router.get('/', c.home);"),
  'routes/admin.js': router('admin', "router.get('/users', c.users);"),
  'controllers/home.js': handlers('home'),
  'controllers/admin.js': handlers('users'),
};
const HOME = "require('./routes/home')";
const ADMIN = "require('./routes/admin')";
const factory = (params: string, lines: string) =>
  `const express = require('express');\nexports.createApp = (${params}) => {\n  const app = express();\n  ${lines}\n  return app;\n};\n`;
const FOR_ROUTERS = factory('routers', 'for (const each of routers) app.use(each);');
const start = (args: string) => `require('./app').createApp(${args}).listen(0);\n`;

test.each<[string, Files, string[]]>([
  [
    'gives the factory fewer routers',
    {
      'app.js': FOR_ROUTERS,
      'main.js': start(`[${HOME}, ${ADMIN}]`),
      'public.js': start(`[${HOME}]`),
    },
    [],
  ],
  [
    'adds nothing to what the factory gives',
    {
      'app.js': factory('', `app.use(${HOME});`),
      'main.js': `const app = require('./app').createApp();\napp.use(${ADMIN});\n`,
      'public.js': start(''),
    },
    ['GET /'],
  ],
  [
    'adds nothing to the exported app',
    {
      'app.js': `const app = require('express')();\napp.use(${HOME});\nmodule.exports = app;\n`,
      'main.js': `const app = require('./app');\napp.use(${ADMIN});\n`,
      'public.js': "require('./app').listen(0);\n",
    },
    ['GET /'],
  ],
])('a second entry that %s does not get the admin routes', async (_, files, expected) => {
  const { routes, reasons } = await imported(
    { ...SITE, ...files },
    { entry: 'main.js', others: ['public.js'] },
  );
  expect(routes).toEqual(expected);
  expect(reasons['GET /users']).toContain('The code at public.js:1 uses the app too');
});

test('a factory that one entry calls twice keeps its routers', async () => {
  const main = start(`[${HOME}, ${ADMIN}]`) + start('[]');
  const project = appOf({ ...SITE, 'app.js': FOR_ROUTERS, 'main.js': main });
  const { imported: routes, left } = await routeImport(project, 'main.js');
  expect([routes, left.map(({ path }) => path)]).toEqual([[], ['/', '/users']]);
});

test.each([
  ['server.js', `app.get('/api/export', ${handler('export')});`, []],
  ['bin/www', `const more = (it) => it.get('/api/export', ${handler('export')});\nmore(app);`, []],
  ['server.js', "app.set('port', 0);\napp.listen(app.get('port'));", ['GET /api']],
])('a guard stays if %s may add a route behind it: %s', async (file, code, expected) => {
  const { routes } = await imported(
    {
      ...SITE,
      'app.js': `const app = require('express')();\napp.use('/api', ${HOME});\nmodule.exports = app;\n`,
      'routes/home.js': router('home', "router.use(m.auth);\nrouter.get('/', c.home);"),
      [file]: `const app = require('${file.includes('/') ? '..' : '.'}/app');\n${code}\n`,
    },
    { others: [file] },
  );
  expect(routes).toEqual(expected);
});

test('set-up that the entry loaded for a guard is still loaded there', async () => {
  const { project } = await imported({
    ...SITE,
    'app.js': app(
      "app.get('/', passport.signedIn, c.home);",
      "const passport = require('./config/passport');\nconst c = require('./controllers/home');",
    ),
    'config/passport.js': `require('passport').use('local');\n${guards('signedIn')}`,
  });
  expect(project.read('app.js')).toContain("\nrequire('./config/passport');\n");
});

test('a compiler that is too old for the route files is refused before anything is written', async () => {
  const project = appOf({
    'package.json': { dependencies: { express: '^4.0.0', typescript: '~4.1.0' } },
    'tsconfig.json': {},
    'app.ts':
      "import express from 'express';\nimport { a } from './a';\nconst app = express();\napp.get('/', a);\n",
    'a.ts': `export const a = ${handler('a')};\n`,
  });
  const before = filesOf(project);
  const { status, problems } = await routeImport(project, 'app.ts', '--write');
  expect([status, problems[0].code, filesOf(project)]).toEqual([1, 'typescript-version', before]);
});
