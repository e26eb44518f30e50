import { expect, test } from 'vitest';
import type { Files } from '../support/project.js';
import { imported } from './importing.js';
import { app, FACTORIES, guard, guards, handler, handlers, router } from './pieces.js';

const checks = `${guards('auth', 'audit')}${FACTORIES}
exports.adminOnly = ${guard('admin', " req.isAdmin = req.path.startsWith('/inner');")};
exports.self = ${guard('self', ' req.id = req.params.id;')};
exports.failed = (error, req, res, next) => { res.end(); };
`;

/** An app with the route GET /safe, which can always be imported, and a router at /a. */
function around(lines: string, mount = "app.use('/a', a);", files: Files = {}) {
  return imported(
    {
      'app.js': app(
        `app.get('/safe', c.safe);\n${mount}`,
        "const a = require('./routes/a');\nconst c = require('./controllers/a');\nconst m = require('./middleware/checks');",
      ),
      'middleware/checks.js': checks,
      'routes/a.js': router('a', lines),
      'controllers/a.js': `${handlers('safe', 'one', 'two')}\nexports.value = () => ({ a: 1 });\n`,
      ...files,
    },
    { environments: lines.includes('NODE_ENV') ? ['production', 'test'] : undefined },
  );
}

const ONE = "router.get('/one', c.one);";

test.each<[string, Parameters<typeof around>, string]>([
  [
    'middleware under a condition',
    [`if (process.env.AUTH) router.use(m.auth);\n${ONE}`],
    'm.auth at routes/a.js:7 runs under a condition',
  ],
  [
    'middleware in one environment',
    [`if (process.env.NODE_ENV === 'production') router.use(m.auth);\n${ONE}`],
    'runs under a condition',
  ],
  [
    'middleware behind a switch that is off',
    [`const IS_ON = false;\nif (IS_ON) router.use(m.auth);\n${ONE}`],
    'runs under a condition',
  ],
  [
    'a route after an early return',
    [`function add() { if (process.env.OFF) return; ${ONE} }\nadd();`],
    'added under a condition',
  ],
  [
    'a guard that reads its path',
    [
      ONE,
      "const outer = express.Router();\nouter.use(m.adminOnly);\nouter.use('/inner', a);\napp.use('/a', outer);",
    ],
    'may read req.path, which would be /one in place of /inner/one',
  ],
  ...[
    'const r = req; req.at = r.path;',
    'let r; r = { ...req }; req.at = r.url;',
    'const at = (fallback, given) => given.path; req.at = at(0, req);',
    "require('casbin').decide(req);",
    'policy.decide(req);',
  ].map((code): [string, Parameters<typeof around>, string] => [
    `a guard that gets at its path by ${code}`,
    [
      `const policy = require('casbin');\nconst admin = ${guard('admin', code)};\nrouter.use('/in', admin);\nrouter.get('/in/one', c.one);`,
    ],
    'may read req.path',
  ]),
  ['a path that no request can have', ["router.get('/é', c.one);"], 'is not percent-encoded'],
  [
    'an inline handler in a file that keeps its router',
    [`router.get('/one', ${handler('inline')});\nrouter.use('/files', express.static('public'));`],
    'Tags cannot reach its inline handler in routes/a.js',
  ],
  ['an inline guard', [`router.get('/one', ${guard('inline')}, c.one);`], 'A tag cannot hold'],
  [
    'a handler that is made in its route',
    ["router.get('/one', require('passport').authenticate('github'));"],
    'has no declaration that could take a tag',
  ],
  [
    'a guard that reads parameters',
    ["router.use(m.self);\nrouter.get('/:id', c.one);"],
    'would get other route parameters',
  ],
  [
    "a package's middleware that may read its path",
    [`const acl = require('express-acl');\nrouter.use('/one', acl.authorize);\n${ONE}`],
    'pass --trust acl.authorize',
  ],
  [
    'a guard on part of a route',
    ["router.use('/secret', m.auth);\nrouter.get('/:name', c.one);"],
    'GET /a/secret would no longer pass through m.auth',
  ],
  [
    'a guard whose path is a regex',
    [`router.use(/^\\/o/, m.auth);\n${ONE}`],
    'has a path that cannot be read',
  ],
  [
    'a guard that runs twice',
    ["router.use(m.auth);\nrouter.get('/one', m.auth, c.one);"],
    'm.auth runs twice',
  ],
  [
    'a param callback',
    [`router.param('id', ${guard('found')});\nrouter.get('/:id', c.one);`],
    'param() callback at routes/a.js:7',
  ],
  [
    'parameters that were not merged',
    [ONE, "app.use('/a/:shop', a);"],
    'Its handler would get other route parameters',
  ],
  [
    "a router's own error handler",
    [`${ONE}\nrouter.use(m.failed);`],
    'Its router has to stay, since m.failed at routes/a.js:8',
  ],
  [
    'CORS on a router',
    [`router.use(require('cors')());\n${ONE}`],
    'Its router has to stay, since require',
  ],
  [
    'a mount whose path is not known',
    [ONE, "app.use(process.env.BASE || '/a', a);"],
    'only known at run time',
  ],
  [
    'a router that a package gets',
    [`require('passport').protect(router);\n${ONE}`],
    'used in a way that cannot be followed, at routes/a.js:7',
  ],
  [
    'a router that a second entry mounts',
    [ONE, undefined, { 'lambda.js': "exports.routes = require('./routes/a');" }],
    'at lambda.js:1',
  ],
  [
    'middleware that rewrites the URL',
    [`router.use('/old', (req, res, next) => { req.url = '/one'; next(); });\n${ONE}`],
    'may change the URL',
  ],
  [
    'a router whose methods are replaced',
    [`router.get = router.get;\n${ONE}`],
    'cannot be followed',
  ],
  ['a wildcard', ["router.get('/files/*', c.one);"], 'wildcard'],
  [
    'a handler whose result would be sent',
    ["router.get('/one', c.value);"],
    'would send what its handler returns',
  ],
  [
    "a handler that uses a function's variable",
    ["function add(word) { router.get('/one', (req, res) => { res.send(word); }); }\nadd('x');"],
    'uses word, which is neither an import nor a module-level value',
  ],
])('%s stays hand-written', async (_, given, reason) => {
  const { routes, left } = await around(...given);
  expect([routes, left]).toEqual([
    ['GET /safe'],
    [expect.objectContaining({ file: 'routes/a.js', reason: expect.stringContaining(reason) })],
  ]);
});

test('a webhook before the body parser stays, even where it is most of the app', async () => {
  const { routes, reasons, project } = await imported({
    'app.js': `const express = require('express');
const c = require('./controllers/a');
const app = express();
app.post('/hooks/pay', express.raw(), c.pay);
app.post('/hooks/mail', express.raw(), c.mail);
app.use(express.json());
app.post('/orders', c.order);
`,
    'controllers/a.js': handlers('pay', 'mail', 'order'),
  });
  expect(routes).toEqual(['POST /orders']);
  expect(reasons['POST /hooks/pay']).toContain('It comes before express.json() at app.js:6');
  expect(project.read('app.js')).toContain(
    'c.mail);\napp.use(express.json());\nregisterRoutes(app);\n',
  );
});

test('a route does not answer OPTIONS ahead of a hand-written one for all methods', async () => {
  const { reasons } = await around(
    "router.all('/*', m.auth, c.one);",
    "app.get('/a/two', c.two);\napp.use('/a', a);",
  );
  expect(reasons['GET /a/two']).toContain('It would take OPTIONS /a/two from ALL /a/*');
});

test('a router stays whole while anything hand-written is behind its guard', async () => {
  const { routes, reasons } = await around(
    `router.use(m.auth);\n${ONE}`,
    "app.use('/a', a);\napp.use('/a', express.static('private'));",
  );
  expect(routes).toEqual(['GET /safe']);
  expect(reasons['GET /a/one']).toContain('Its router has to stay, since m.auth at routes/a.js:7');
});

test("a guard that leaks to a later router, or is a route itself, is in that router's tags", async () => {
  const { imported: routes } = await around(
    `${ONE}\nrouter.use(m.audit);`,
    "app.use('/a', a);\napp.all('/a/*', m.auth);\napp.get('/a/two', c.two);",
  );
  expect(routes.map(({ path, middleware }) => `${path} ${middleware}`)).toEqual([
    '/safe ',
    '/a/one ',
    '/a/two m.audit,m.auth',
  ]);
});

test('a route that would take requests from a hand-written one stays too', async () => {
  const { routes, reasons } = await around(
    'router.get(/^\\/x\\/y/, m.auth, c.one);',
    "app.get('/also', c.safe);\napp.use('/a', a);\napp.get('/a/x/:name', c.two);",
  );
  expect(routes).toEqual(['GET /safe', 'GET /also']);
  expect(Object.values(reasons)[1]).toMatch(/^It would take GET \/a\/x\/\w+ from GET/);
});

test('a router is not split between two systems', async () => {
  const { routes, reasons } = await around(`${ONE}\nrouter.get('/files/*', c.two);`);
  expect(routes).toEqual(['GET /safe']);
  expect(reasons['GET /a/one']).toBe('It stays together with GET /a/files/* at routes/a.js:8.');
});

test('no factory is called ahead of a statement that may prepare it', async () => {
  const { routes, project } = await around(
    ONE,
    "const { atLeast, roles } = require('./roles');\nroles.least = 'admin';\napp.use('/a', atLeast(), a);",
    {
      'roles.js': `const roles = {};\nexports.roles = roles;\nexports.atLeast = () => { const { least } = roles; return ${guard('role', ' req.least = least;')}; };`,
    },
  );
  expect(routes).toEqual(['GET /a/one']);
  expect(project.read('app.js')).toMatch(/'admin';\n[^]*registerRoutes\(app\);/);
});
