import { expect, test } from 'vitest';
import { compareApps } from './check/same-routing.js';
import { appOf } from './importing.js';
import { app, FACTORIES, guards, handlers, router } from './pieces.js';

const LINES = `const limit = m.quota(1);
router.get('/:id/log', m.auth, m.allow('admin'), limit, c.log);
router.get('/open/:name', limit, c.open);
router.use(m.audit);
router.use(express.static('files'));`;

const appWith = (lines: string) =>
  appOf({
    'app.js': app("app.use('/a', require('./routes/a'));"),
    'middleware/checks.js': guards('auth', 'audit') + FACTORIES,
    'routes/a.js': router('a', lines),
    'controllers/a.js': handlers('log', 'open'),
  }).dir;

test.each<[string, string | RegExp, string]>([
  ['a lost guard', 'm.auth, ', ''],
  ['guards in another order', "m.auth, m.allow('admin')", "m.allow('admin'), m.auth"],
  ['another argument', "'admin'", "'guest'"],
  ['a limiter that is split in two', 'limit, c.open', 'm.quota(1), c.open'],
  ['another winner', /(router.get.*\n)(router.get.*\n)/, '$2$1'],
  ['a renamed parameter', ':name', ':key'],
  ['files that lose their guard', 'router.use(m.audit);', ''],
])('the check of imports sees %s', async (_, from, to) => {
  const { differences } = await compareApps(
    [appWith(LINES), appWith(LINES.replace(from, to))],
    'app.js',
    4,
  );
  expect(differences).not.toEqual([]);
});
