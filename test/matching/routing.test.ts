import { describe, expect, test, vi } from 'vitest';
import { attempts } from '../../src/matching/explain.js';
import { parseHost, parsePath } from '../../src/model/path/syntax.js';
import { completePath } from '../../src/model/path/segments.js';
import { Problems } from '../../src/model/problem.js';
import type { Route } from '../../src/model/route.js';
import { arrange } from '../../src/matching/arrange.js';
import { seeded } from '../support/edits.js';
import { load, TARGETS, type Target } from '../support/project.js';
import { projectWithKit, serve } from '../support/serve.js';

interface Spec {
  methods: string[];
  path: string;
  file: number;
  guard: string;
  priority?: number;
  host?: string;
}

/** Serves the routes from one source and one output file for each `file`. Route `n` is called `rn`. */
async function served(target: Target, specs: Spec[]) {
  const sources: Record<string, string> = {
    'src/middleware/all.ts': `import { middleware } from '../kit.js';\nimport { note } from '../shared.js';\n${['a', 'b', 'c'].map((name) => `export const ${name} = middleware((request) => note(request, '${name}'));`).join('\n')}`,
  };
  specs.forEach(({ methods, path, file, guard, priority = 0, host }, index) => {
    const name = `src/controllers/f${String(file).padStart(2, '0')}.ts`;
    // The files' output names run in another order than their own.
    sources[name] ??= `/** @file(out${(file * 7) % 41}) */\nimport { echo } from '../kit.js';\n`;
    // Two routes in three declare the start of their path as a prefix, which must not change the answer.
    const start = new RegExp(`^(?:/[^/?*]+(?<!\\[|\\.\\+\\})(?=/|$)){${index % 3}}`);
    const prefix = start.exec(path)?.[0] ?? '';
    const own = `'${path.slice(prefix.length) || '/'}'${prefix && `, prefix='${prefix}'`}`;
    const tag = `@route(${own}, methods=${methods.join('|')}, middleware=${guard}, priority=${priority}, name=r${index}${host ? `, host='${host}'` : ''})`;
    sources[name] +=
      `/** ${tag} */\nexport const r${index} = (...args) => echo(args, 'r${index}');\n`;
  });
  const project = projectWithKit(target, sources);
  await project.generate();
  return {
    send: await serve(project.transpile()),
    log: load(project.path('build/shared.js')).log as string[],
    project,
  };
}

/** The model's own table for the same routes; undefined if they clash. */
function formsOf(specs: Spec[]) {
  const routes = specs.flatMap(({ methods, path, priority = 0, host }, index) =>
    parsePath(path)
      .flatMap((segments) =>
        completePath(segments, { patternOf: ({ pattern }) => pattern, hasDefault: () => false }),
      )
      .map((segments) => ({
        methods,
        segments,
        priority,
        fallback: false,
        when: [],
        action: `r${index}`,
        place: {},
        domain: host && { template: parseHost(host) },
      })),
  );
  const problems = new Problems();
  const { forms } = arrange(routes as Route[], false, problems);
  return problems.list().length === 0 ? forms : undefined;
}

function randomTable(seed: number) {
  const { below, pick } = seeded(seed);
  const segment = (at: number) => {
    const name = `${pick(['p', 'q', 'the-r'])}${at}`;
    return pick([
      'a',
      'a',
      'b',
      '7',
      'é',
      'a.b',
      'x\\:y',
      `{${name}}`,
      `{${name}}`,
      `{${name}:\\d+}`,
      `{${name}:[a-c]+}`,
      `{${name}}.{e${at}}`,
      `v{${name}}`,
    ]);
  };
  let specs: Spec[] = [];
  while (specs.length < 30) {
    const spec = {
      methods: pick([
        ['GET'],
        ['GET'],
        ['GET'],
        ['POST'],
        ['HEAD'],
        ['GET', 'POST'],
        ['HEAD', 'POST'],
        ['OPTIONS'],
      ]),
      path: `/${Array.from({ length: below(4) }, (_, at) => segment(at)).join('/')}${pick(['', '', '', '/{last?}', '/{rest*}', '/{more:.+}', '[/b/{z}]'])}`,
      file: below(4),
      guard: pick(['a', 'b', 'c']),
      priority: pick([0, 0, 0, 0, 0, 1, -1]),
      host: pick([undefined, undefined, undefined, undefined, 'one.test', '{sub}.test']),
    };
    const grown = [...specs, spec].sort((a, b) => a.file - b.file);
    if (formsOf(grown)) specs = grown;
  }
  const requests = Array.from({ length: 250 }, () => ({
    method: pick(['GET', 'GET', 'POST', 'HEAD', 'OPTIONS']),
    path: `/${Array.from({ length: below(5) }, () => pick(['a', 'a', 'b', '7', '%C3%A9', 'a.b', 'x:y', 'v7', 'zz', 'c%20d'])).join('/')}`,
    hostname: pick(['one.test', 'two.test', 'localhost']),
  }));
  return { specs, requests };
}

/** About 1,000 routes shaped like a large public REST API, over 40 files. */
function largeTable() {
  const owners = [
    '/repos/{owner}/{repo}',
    '/orgs/{org}',
    '/users/{user-name}',
    '/enterprises/{enterprise}/teams/{team-slug}',
    '/repos/{template_owner}/{template-repo}/generate',
  ];
  return Array.from({ length: 40 }, (_, file) =>
    owners.flatMap((owner) => {
      // Literals stand in another file than the parameters beside them.
      const [own, next] = [`${owner}/area${file}`, `${owner}/area${(file + 1) % 40}`];
      return [
        ['GET', own],
        ['GET', `${own}/{item_id}`],
        ['PUT', `${own}/{item-number}`],
        ['GET', `${next}/latest`],
        ['GET', `${own}/{slug}/comments/{comment-id}`],
      ].map(([method, path], index): Spec => ({
        methods: [method],
        path,
        file,
        guard: 'abc'[index % 3],
      }));
    }),
  ).flat();
}

describe.each(TARGETS)('%s', (target) => {
  test.each([1, 2, 3, 4, 5, 6])(
    'answers a random table as the model does, seed %i',
    async (seed) => {
      const { specs, requests } = randomTable(seed);
      const { send, log } = await served(target, specs);
      const forms = formsOf(specs);
      let answered = 0;
      for (const { method, path, hostname } of requests) {
        const match = attempts(forms, {
          method,
          path,
          origin: { hostname, scheme: 'http', port: 80 },
        }).find(({ failures }) => failures.length === 0);
        const spec = match && specs[Number(match.route.action.slice(1))];
        const { json } = await send(`${method} ${path}`, { host: hostname });
        const label = `${method} ${hostname}${path} for ${spec?.path}`;
        expect(log.splice(0), label).toEqual(match ? [spec.guard, match.route.action] : []);
        if (match && method !== 'HEAD') expect(json.params, label).toEqual(match.params);
        if (match) answered++;
      }
      expect(answered).toBeGreaterThan(50);
    },
  );

  test('answers each of 1,000 routes, at the URL that route() builds', async () => {
    const specs = largeTable();
    const { send, project } = await served(target, specs);
    const { route } = load(project.path('build/routes/docroute/urls.js'));
    expect(specs).toHaveLength(1000);
    for (const [index, { methods, path, guard }] of specs.entries()) {
      const params = Object.fromEntries(
        [...path.matchAll(/\{(.+?)\}/g)].map(([, name]) => [name, `${name} ${index}`]),
      );
      expect((await send(`${methods[0]} ${route(`r${index}`, params)}`)).json, path).toEqual({
        action: `r${index}`,
        params,
        trace: [guard],
      });
    }
  });
});

test('on Express a request is tested against few of 1,000 routes', async () => {
  const { send } = await served('express5', largeTable());
  const { prototype } = load('router/lib/layer.js');
  const match = vi.spyOn(prototype, 'match');
  expect((await send('GET /users/ann/area39/1/comments/2')).status).toBe(200);
  const tested = match.mock.contexts.filter((layer) => layer.route).length;
  expect(tested).toBeGreaterThan(0);
  expect(tested).toBeLessThanOrEqual(32);
});

test('and on Koa', async () => {
  const { send } = await served('koa', largeTable());
  const { default: Router } = await import('@koa/router');
  const match = vi.spyOn(Router.prototype, 'match');
  expect((await send('GET /users/ann/area39/1/comments/2')).status).toBe(200);
  const tested = match.mock.contexts.flatMap((router) => router.stack).length;
  expect(tested).toBeGreaterThan(0);
  expect(tested).toBeLessThanOrEqual(32);
});
