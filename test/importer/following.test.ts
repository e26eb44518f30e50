import { expect, test } from 'vitest';
import { imported } from './importing.js';
import {
  app,
  esGuards,
  esHandlers,
  FACTORIES,
  guards,
  handler,
  handlers,
  router,
} from './pieces.js';

const checks = guards('auth', 'audit', 'owner') + FACTORIES;

test('chains, lists, guards part-way down and on a mount, a router mounted twice, and mounts in a loop', async () => {
  const { routes, left, project, notes } = await imported({
    'app.js': app("app.use('/api', api);", "const api = require('./routes');"),
    'middleware/checks.js': checks,
    'routes/index.js': `const { Router } = require('express');
const { audit } = require('../middleware/checks');
const router = Router();
const mounts = [
  { path: '/shops', routes: require('./shops') },
  { path: '/items', routes: require('./items') },
];
mounts.forEach(({ path, routes }) => router.use(path, routes));
router.use('/staff', audit, require('./staff'));
module.exports = router;
`,
    'routes/shops.js': router(
      'shops',
      `router.use('/:shopId/items', require('./items'));
router.route('/').get(c.list).post([m.auth, m.allow('owner', { level: 2 * 60 })], c.add);
router.get(['/:id', '/by-id/:id(\\\\d+)'], c.show);`,
    ),
    'routes/items.js': router(
      'items',
      "router.get('/', c.list);\nrouter.use(m.auth);\nrouter.delete('/:id', m.owner, c.drop);",
      '{ mergeParams: true }',
    ),
    'routes/staff.js': router(
      'staff',
      "router.use(m.auth, m.allow('admin'));\nrouter.get('/', c.list);\nrouter.all('/ping/:tag?', c.ping);",
    ),
    'controllers/shops.js': handlers('list', 'add', 'show'),
    'controllers/items.js': `${handlers('drop')}\nexports.list = ${handler('items')};\n`,
    'controllers/staff.js': `${handlers('ping')}\nexports.list = ${handler('staff')};\n`,
  });
  expect([routes.length, left]).toEqual([10, []]);
  expect(Object.keys(project.tree('routes'))).not.toContain('shops.js');
  expect(project.read('app.js')).toBe(
    app('registerRoutes(app);', "const { registerRoutes } = require('./routes');"),
  );
  expect(project.read('controllers/items.js')).toContain(
    ' * @group /api/shops/:shopId/items\n * @group /api/items\n',
  );
  expect(project.read('controllers/staff.js')).toContain(
    " * @group /api/staff\n * @middleware audit, m.auth, m.allow('admin')\n",
  );
  expect(project.read('controllers/shops.js')).toContain(
    "@middleware m.auth, m.allow('owner', { level: 2 * 60 })",
  );
  expect(notes.filter(({ code }) => code === 'import-guard')).toHaveLength(3);
});

test('a route that stands before a more specific one gets a priority', async () => {
  const { project, notes, left } = await imported({
    'app.js': app("app.use('/a', require('./routes/a'));"),
    'middleware/checks.js': checks,
    'routes/a.js': router(
      'a',
      "router.get('/:id/log', m.auth, c.log);\nrouter.get('/open/:name', c.open);",
    ),
    'controllers/a.js': handlers('log', 'open'),
  });
  expect(left).toEqual([]);
  expect(project.read('controllers/a.js')).toContain(
    ' * @get /:id/log\n * @middleware m.auth\n * @priority 1\n',
  );
  expect(notes.map(({ message }) => message)).toEqual([
    expect.stringContaining(
      'GET /a/:id/log gets @priority 1, since it stands before GET /a/open/:name',
    ),
  ]);
});

test('routes and mounts under tests of NODE_ENV', async () => {
  const {
    imported: routes,
    left,
    project,
  } = await imported(
    {
      'app.js': app(
        `app.get('/always', c.always);
if (settings.isTest) app.post('/reset', c.reset);
if (process.env.NODE_ENV !== 'production') {
  app.use('/debug', require('./routes/debug'));
} else {
  app.get('/live', c.live);
}
if (['development', 'test'].includes(app.get('env'))) app.get('/mail', c.mail);`,
        "const c = require('./controllers/site');\nconst settings = require('./settings');",
      ),
      'settings.js':
        "const { NODE_ENV } = process.env;\nmodule.exports = { isTest: NODE_ENV === 'test' };\n",
      'middleware/checks.js': checks,
      'routes/debug.js': router('debug', "router.get('/', c.dump);"),
      'controllers/site.js': handlers('always', 'reset', 'live', 'mail'),
      'controllers/debug.js': handlers('dump'),
    },
    { environments: ['production', 'development', 'test', 'staging', undefined] },
  );
  expect([routes.map(({ path, env }) => `${path} ${env}`), left]).toEqual([
    [
      '/always ',
      '/reset test',
      '/debug non-production',
      '/live production',
      '/mail test,development',
    ],
    [],
  ]);
  expect(project.read('app.js')).not.toContain('if (');
});

test("factories, a router's own middleware, and one limiter for several routes", async () => {
  const { left, project } = await imported({
    'app.js': app("app.use('/files', require('./routes/files'));"),
    'middleware/checks.js': checks,
    'rules.js': "exports.Role = { Editor: 'editor' };\nexports.isOwner = (user) => user.owns;\n",
    'routes/files.js': router(
      'files',
      `const multer = require('multer');
const passport = require('passport');
const { body } = require('express-validator');
const { Role, isOwner } = require('../rules');
const FIELD = 'photo';
// Keeps uploads small.
const upload = multer({ limits: { fileSize: 1024 } });
function trace(req, res, next) { req.traced = true; next(); }

router.get('/', passport.authenticate('jwt', { session: false }), trace, c.list);
router.post('/', upload.single(FIELD), body('name', "It's needed").isLength({ min: 2 }), c.add);
router.put('/:id', m.allow(Role.Editor, isOwner), c.change);
const limit = m.quota(5);
router.use(limit);
router.delete('/:id', c.drop);
router.patch('/:id', m.quota(5), c.touch);`,
    ),
    'controllers/files.js': handlers('list', 'add', 'change', 'drop', 'touch'),
  });
  expect(left).toEqual([]);
  const controller = project.read('controllers/files.js');
  expect(controller).toContain("@middleware upload.single('photo')");
  expect(controller).toContain(`body('name', "It's needed").isLength({ min: 2 })`);
  expect(controller).toContain('m.allow(Role.Editor, {@link isOwner})');
  expect(project.read('routes/files.js')).toContain(
    '// Keeps uploads small.\nconst upload = multer(',
  );
});

test('wrapped and factory-made handlers, methods, and one handler on routes with different guards', async () => {
  const {
    left,
    project,
    imported: routes,
  } = await imported(
    {
      'app.js': `import express from 'express';
import routes from './routes/all.js';

export function createApp() {
  const app = express();
  app.use(routes);
  return app;
}
`,
      'middleware/checks.js': `${esGuards('auth', 'admin')}${FACTORIES.replaceAll('exports.', 'export const ')}`,
      'routes/all.js': `import { Router } from 'express';
import { auth, admin, wrap } from '../middleware/checks.js';
import * as notes from '../controllers/notes.js';
import tags from '../controllers/tags.js';
import { Cart } from '../controllers/cart.js';

const cart = new Cart();

export default Router()
  .get('/notes', notes.list)
  .get('/notes/mine', auth, notes.show)
  .get('/notes/:id', auth, admin, notes.show)
  .post('/notes', notes.add)
  .put('/notes/:id', wrap(notes.change))
  .get('/tags', tags.list)
  .get('/cart', cart.show.bind(cart))
  .post('/cart', auth, cart.add);
`,
      'controllers/notes.js': `import { auth, wrap } from '../middleware/checks.js';

const listOf = (kind) => wrap(async (req, res) => { res.send(kind); });

export const list = listOf('notes');

export const add = [auth, ${handler('add')}];

${esHandlers('show', 'change')}`,
      'controllers/tags.js':
        "class Tags {\n  list(req, res) { res.send('tags'); }\n}\n\nexport default new Tags();\n",
      'controllers/cart.js': `export class Cart {\n  items = [];\n\n  show(req, res) { res.send(this.items); }\n\n  add = ${handler('cart')};\n}\n`,
    },
    { version: 5, isModule: true },
  );
  expect([routes.length, left]).toEqual([8, []]);
  expect(project.read('controllers/notes.js')).toContain(
    ' * @middleware auth\n * @get /notes/mine\n * @get /notes/:id middleware=admin\n',
  );
  expect(project.read('controllers/cart.js')).toContain('  /** @get /cart */\n  show(');
  expect(project.read('controllers/tags.js')).toContain('  /** @get /tags */\n  list(');
  expect(project.read('controllers/notes.js')).toContain(
    '/** @put /notes/:id */\nexport const change',
  );
  expect(project.read('app.js')).toContain(
    '  const app = express();\n  registerRoutes(app);\n  return app;',
  );
});

test('routes that a function adds to the app, and a router that a function makes', async () => {
  const { routes, project } = await imported({
    'app.js': app(
      "require('./routes/books')(app);\napp.use('/pens', makePens());",
      "const { makePens } = require('./routes/pens');",
    ),
    'middleware/checks.js': checks,
    'routes/books.js': `module.exports = (app) => {
  const books = require('../controllers/books');
  const router = require('express').Router();
  // Lists the books.
  router.get('/', books.list);
  app.use('/books', router);
};
`,
    'routes/pens.js': `const express = require('express');
const { auth } = require('../middleware/checks');

function makePens() {
  const router = express.Router();
  for (const path of ['/', '/all']) router.get(path, auth, ${handler('pens')});
  return router;
}

module.exports = { makePens };
`,
    'controllers/books.js': handlers('list'),
  });
  expect(routes).toEqual(['GET /books', 'GET /pens', 'GET /pens/all']);
  expect(project.read('controllers/books.js')).toContain(' * Lists the books.\n * @get /\n');
  expect([project.has('routes/books.js'), project.has('routes/pens.js')]).toEqual([false, true]);
});

test('an app that is made of classes, and starts after an await', async () => {
  const { routes, project, reasons } = await imported({
    'app.js': `const express = require('express');
const { UserRoutes } = require('./routes/users');

class Server {
  constructor(routes) {
    this.app = express();
    this.app.use(express.json());
    this.app.get('/ping', require('./controllers/ping').ping);
    for (const { router } of routes) this.app.use('/api', router);
  }
}

async function main() {
  await require('passport').ready();
  new Server([new UserRoutes()]).app.listen(0);
}

main();
`,
    'middleware/checks.js': checks,
    'routes/users.js': `const { Router } = require('express');
const { auth } = require('../middleware/checks');
const { Users } = require('../controllers/users');

exports.UserRoutes = class {
  path = '/users';
  router = Router();
  users = new Users();

  constructor() {
    this.router.get(\`\${this.path}/:id\`, auth, this.users.show);
  }
};
`,
    'controllers/ping.js': handlers('ping'),
    'controllers/users.js': `class Users {\n  show = ${handler('show')};\n}\n\nmodule.exports = { Users };\n`,
  });
  expect(routes).toEqual(['GET /ping']);
  expect(project.read('app.js')).toContain('express.json());\n    registerRoutes(this.app);\n');
  expect(reasons['GET /api/users/:id']).toContain('has no declaration that could take a tag');
});

test('a TypeScript app still compiles under the strictest flags', async () => {
  const { routes, project } = await imported(
    {
      'src/app.ts': `import express, { type Express } from 'express';
import { notes } from './routes/notes.js';

const STARTED = 1;
export const app: Express = express();
app.use('/notes', notes);
app.get('/health', (_req, res) => { res.json({ since: STARTED }); });
`,
      'src/middleware/auth.ts':
        "import type { RequestHandler } from 'express';\nexport const auth: RequestHandler = (_req, _res, next) => { next(); };\n",
      'src/routes/notes.ts': `import { Router, type Request, type Response } from 'express';
import { auth } from '../middleware/auth.js';

interface Note { text: string }
const store = new Map<string, Note>();

export const notes: Router = Router();

// Shows one note.
notes.get('/:id', auth, (req, res) => {
  res.json(store.get(req.params.id));
});

notes.delete('/', auth, (_req: Request, res: Response) => {
  store.clear();
  res.end();
});
`,
    },
    { entry: 'src/app.ts', version: 5, isModule: true },
  );
  expect(routes).toEqual(['GET /notes/:id', 'DELETE /notes']);
  expect(project.read('src/routes/notes.ts')).toContain(
    '/**\n * Shows one note.\n * @get /:id\n */\nexport const getNotesById: RequestHandler<{ id: string }> = (req, res) => {',
  );
  expect(await project.tsc('--noEmit')).toMatchObject({ status: 0, stdout: '' });
});
