// Uses each name that the package and the generated files export. It throws where one has changed.
import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import type { AddressInfo } from 'node:net';
import {
  defineConfig,
  generate,
  mount,
  scan,
  Tag,
  TagRegistry,
  watch,
  type Config,
  type GenerateOptions,
  type GenerateResult,
  type Mounted,
  type MountOptions,
  type Problem,
  type RouteDraft,
  type RouteInfo,
  type ScanOptions,
  type ScanResult,
  type Watcher,
  type WatchOptions,
  type WatchResult,
} from 'docroute';
import express, { type Express } from 'express';
import { heard } from './src/controllers/shop.js';
import { registerListeners } from './src/routes/docroute/listeners.js';
import { route, type RouteName, type RouteParams } from './src/routes/docroute/urls.js';
import {
  currentRoute,
  registerRoutes,
  type CurrentRoute,
  type RegisterOptions,
} from './src/routes/index.js';

async function checkAnswers(app: Express): Promise<void> {
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  const ask = async (method: string, path: string, role = '', body?: object) => {
    const response = await fetch(`http://127.0.0.1:${port}/api${path}`, {
      method,
      headers: { Authorization: role, 'Content-Type': 'application/json', 'User-Agent': 'ua' },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    return response.ok ? `${response.status} ${text}` : response.status;
  };
  assert.deepEqual(
    [
      await ask('GET', '/admin/reports/1'),
      await ask('GET', '/admin/reports/1', 'clerk'),
      await ask('GET', '/admin/reports/x', 'admin'),
      await ask('GET', '/admin/reports/1', 'admin'),
      await ask('GET', '/shop/orders'),
      await ask('GET', '/shop/orders?page=2&tags=a', 'clerk'),
      await ask('GET', '/shop/orders?page=x', 'clerk'),
      await ask('GET', '/shop/orders/3', 'clerk'),
      await ask('GET', '/shop/orders/30', 'clerk'),
      await ask('POST', '/shop/orders', 'clerk', { count: 2 }),
      await ask('POST', '/shop/orders', 'clerk', { count: 'two' }),
      await ask('PUT', '/shop/orders/3', 'clerk', { note: 'a', more: 1 }),
      await ask('DELETE', '/shop/orders/3', 'clerk'),
      await ask('POST', '/v1/files/a.b.txt'),
      await ask('POST', '/hooks/github/push'),
      await ask('GET', '/debug'),
    ],
    [
      401,
      403,
      404,
      '200 {"id":"1","trace":["global","staff"]}',
      401,
      '200 {"label":"built","userAgent":"ua","page":2,"tags":["a"]}',
      400,
      '200 {"id":3}',
      404,
      '201 {"count":2,"clock":"the clock"}',
      422,
      '200 {"id":3,"data":{"note":"a","more":1}}',
      405,
      '200 a.b as txt',
      '202 ',
      '200 debug',
    ],
  );
  server.close();
}

// The generated files.
const options = {
  env: 'local',
  resolve: (Class) => new Class('built'),
  scope: 'singleton',
  services: (token) => `the ${token}`,
  methodNotAllowed: true,
} satisfies RegisterOptions;
const app = express().use(express.json());
registerRoutes(app, options);
await checkAnswers(app);

const outside: CurrentRoute | undefined = currentRoute({});
assert.equal(outside, undefined);
const name: RouteName = 'shop.orders.show';
const params: RouteParams['shop.orders.show'] = { order: 7 };
assert.equal(route(name, params, { tab: 'a b' }), '/api/shop/orders/7?tab=a%20b');

const [emitter, failures] = [new EventEmitter(), [] as string[]];
registerListeners(emitter, { onError: (_error, event) => failures.push(event) });
emitter.emit('order.placed', 4);
emitter.emit('order.placed', -1);
await new Promise(setImmediate);
assert.deepEqual([heard, failures], [[4], ['order.placed']]);

// The library.
const scanOptions: ScanOptions = { env: 'production', cwd: '.', config: 'docroute.config.ts' };
const scanned: ScanResult = await scan(scanOptions);
const report: RouteInfo | undefined = scanned.routes.find((each) => each.name === 'report');
assert.deepEqual([scanned.ok, scanned.problems, scanned.stats.routes], [true, [], 7]);
assert.deepEqual(report, {
  ...report,
  methods: ['GET'],
  path: '/api/admin/reports/{id}',
  action: 'report',
  middleware: ['trace:global', 'signedIn', 'trace:staff', 'hasRole'],
  env: [],
  file: 'admin/all',
  description: 'Shows a report',
  domain: null,
  where: { id: '\\d+' },
  defaults: {},
  meta: { roles: ['admin'] },
  schemes: [],
  port: null,
  when: [],
  priority: 0,
  fallback: false,
  source: 'src/controllers/admin/reports.ts:5',
});

class Refusing extends Tag {
  name = 'hears';
  apply(draft: RouteDraft): void {
    draft.report('Nobody listens.', { severity: 'warning', hint: 'Speak up.' });
  }
}
const registry = new TagRegistry().register(Refusing);
assert.ok(registry.get('HEARS') instanceof Refusing && [...registry].length > 40);
const config: Config = defineConfig({ tags: registry });
const problem: Problem | undefined = (await scan(config)).problems.find(
  ({ hint }) => hint === 'Speak up.',
);
assert.deepEqual(
  [problem?.code, problem?.severity, problem?.message, problem?.file, problem?.excerpt],
  [
    'invalid-tag',
    'warning',
    'Nobody listens.',
    'src/controllers/shop.ts',
    '/** @hears order.placed */',
  ],
);

const generateOptions: GenerateOptions = { out: 'elsewhere', check: false, force: false };
const generated: GenerateResult = await generate(generateOptions);
const { ok, out, files, written, removed, stale, saved } = generated;
assert.deepEqual([ok, out, written, removed, stale, saved], [true, 'elsewhere', files, [], [], []]);
assert.ok(files.includes('elsewhere/admin/all.ts') && files.includes('elsewhere/main.ts'));

const watchOptions: WatchOptions = { out: 'elsewhere', poll: 50 };
const watcher: Watcher = watch(watchOptions);
const runs: WatchResult[] = [];
watcher.on('run', (result) => runs.push(result)).once('problem', assert.fail as () => void);
await watcher.ready;
await watcher.close();
assert.deepEqual(runs[0]?.changes, { added: [], removed: [], changed: [] });

const mountOptions: MountOptions = options;
const other = express().use(express.json());
const mounted: Mounted = await mount(other, mountOptions);
await checkAnswers(other);
mounted.registerListeners(new EventEmitter());
assert.deepEqual(
  [mounted.routes.length, mounted.problems, mounted.route('report', { id: 1 })],
  [8, [], '/api/admin/reports/1'],
);
assert.equal(mounted.currentRoute({}), undefined);

console.log('Everything works as it did.');
