// Requests a second for generated routes, against the same routes written by hand and against tsoa's.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import {
  ACTIONS,
  DOCROUTE,
  docrouteProject,
  median,
  REPO,
  TSOA,
  tsoaProject,
  writeProject,
} from './corpus.js';
import { run } from './generating.js';
import { requestsPerSecond } from './load.js';

// bench/node_modules has tsoa's own Express, so the frameworks are named by their place in the repository.
const at = (path) => JSON.stringify(join(REPO, 'node_modules', path));

const express = (folder) => ({
  folder,
  guard: '(req, res, next) => next()',
  handler: (name) => `${name}(req, res) { res.json({ action: '${name}', id: req.params.id }); }`,
  start: `import express from ${at(`${folder}/index.js`)}; const app = express();`,
  group: (prefix, routes) =>
    `{ const router = express.Router(); ${routes.map(([verb, path, handler]) => `router.${verb}('/${path}', auth, ${handler});`).join(' ')} app.use('${prefix}', router); }`,
  listen: "const server = app.listen(0, '127.0.0.1', () => console.log(server.address().port));",
});
const TURNS = 12;
const fullPath = (prefix, path) => `${prefix}/${path}`.replace(/\/$/, '');

const FRAMEWORKS = {
  express4: express('express4'),
  express5: express('express'),
  fastify: {
    guard: '(request, reply, done) => done()',
    handler: (name) =>
      `async ${name}(request) { return { action: '${name}', id: request.params.id }; }`,
    start: "import fastify from 'fastify'; const app = fastify();",
    group: (prefix, routes) =>
      routes
        .map(
          ([verb, path, handler]) =>
            `app.${verb}('${fullPath(prefix, path)}', { preHandler: [auth] }, ${handler});`,
        )
        .join('\n'),
    listen:
      "await app.listen({ port: 0, host: '127.0.0.1' }); console.log(app.server.address().port);",
  },
  koa: {
    guard: '(ctx, next) => next()',
    handler: (name) => `${name}(ctx) { ctx.body = { action: '${name}', id: ctx.params.id }; }`,
    start: "import Koa from 'koa'; import Router from '@koa/router'; const app = new Koa();",
    group: (prefix, routes) =>
      `{ const router = new Router({ prefix: '${prefix}' }); ${routes.map(([verb, path, handler]) => `router.${verb}('/${path}', auth, ${handler});`).join(' ')} app.use(router.routes()); }`,
    listen: "const server = app.listen(0, '127.0.0.1', () => console.log(server.address().port));",
  },
  hono: {
    guard: '(c, next) => next()',
    handler: (name) =>
      `${name}(c) { return c.json({ action: '${name}', id: c.req.param('id') }); }`,
    start:
      "import { Hono } from 'hono'; import { serve } from '@hono/node-server'; const app = new Hono();",
    group: (prefix, routes) =>
      routes
        .map(
          ([verb, path, handler]) => `app.${verb}('${fullPath(prefix, path)}', auth, ${handler});`,
        )
        .join('\n'),
    listen:
      "serve({ fetch: app.fetch, port: 0, hostname: '127.0.0.1' }, ({ port }) => console.log(port));",
  },
};

/** Bundles a server's own code, leaving its packages to Node. */
function bundle(dir, name, code, expressFolder = 'express') {
  writeFileSync(join(dir, `${name}.ts`), code);
  const alias = { express: join(REPO, 'node_modules', expressFolder, 'index.js') };
  const outfile = join(dir, `${name}.mjs`);
  buildSync({
    entryPoints: [join(dir, `${name}.ts`)],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    alias,
    external: [join(REPO, 'node_modules/*')],
  });
  return outfile;
}

/** One round: two fresh servers take short turns, so that the machine's drift falls on both alike. */
async function round(sides) {
  const env = { ...process.env, NODE_ENV: 'production' };
  const children = sides.map(([file]) =>
    spawn(process.execPath, [file], { stdio: ['ignore', 'pipe', 'inherit'], env }),
  );
  try {
    const ports = await Promise.all(
      children.map(async (child) => Number.parseInt(await once(child.stdout, 'data'))),
    );
    const rateOf = (side, milliseconds) =>
      requestsPerSecond(ports[side], sides[side][1], milliseconds);
    for (const side of [0, 1]) await rateOf(side, 900);
    const totals = [0, 0];
    for (let turn = 0; turn < TURNS; turn++) {
      for (const side of turn % 2 ? [0, 1] : [1, 0]) totals[side] += await rateOf(side, 100);
    }
    return { ours: totals[0] / TURNS, theirs: totals[1] / TURNS };
  } finally {
    for (const child of children) child.kill();
  }
}

/** Compares two of `[server, requests]`. Processes of the same code differ too, so each round has new ones. */
async function compare(ours, theirs, rounds) {
  const samples = [];
  while (samples.length < rounds) samples.push(await round([ours, theirs]));
  const ratios = samples.map((sample) => sample.ours / sample.theirs);
  return {
    ours: median(samples.map(({ ours: rate }) => rate)),
    theirs: median(samples.map(({ theirs: rate }) => rate)),
    ratio: median(ratios),
    low: Math.min(...ratios),
    high: Math.max(...ratios),
  };
}

export async function measureAgainstHand(targets = Object.keys(FRAMEWORKS), rounds = 5) {
  const results = {};
  for (const target of targets) {
    const { folder, guard, handler, start, group, listen } = FRAMEWORKS[target];
    const indexes = [0, 1, 2, 3, 4];
    const methods = ACTIONS.map(
      ([name, verb, path]) => `/** @${verb} /${path} */\n${handler(name)}`,
    ).join('\n');
    const classes = indexes.map(
      (index) =>
        `/** @group /resource${index} middleware=auth */\nexport class Resource${index} {\n${methods}\n}`,
    );
    const dir = writeProject(`serve-${target}`, {
      'package.json': { type: 'module' },
      'src/controllers/all.js': `export const auth = ${guard};\n${classes.join('\n')}`,
    });
    run(dir, DOCROUTE, 'route:file', '--target', target);

    const byHand = indexes.map((index) => {
      const routes = ACTIONS.map(([name, verb, path]) => [
        verb,
        path.replace('{id}', ':id'),
        `c${index}.${name}.bind(c${index})`,
      ]);
      return `const c${index} = new all.Resource${index}();\n${group(`/resource${index}`, routes)}`;
    });
    const ours = bundle(
      dir,
      'generated',
      `${start}\nimport { registerRoutes } from './src/routes/index.js';\nregisterRoutes(app);\n${listen}`,
      folder,
    );
    const theirs = bundle(
      dir,
      'by-hand',
      `${start}\nimport * as all from './src/controllers/all.js';\nconst { auth } = all;\n${byHand.join('\n')}\n${listen}`,
      folder,
    );
    const lines = indexes.flatMap((index) =>
      ACTIONS.map(
        ([, verb, path]) =>
          `${verb.toUpperCase()} ${fullPath(`/resource${index}`, path.replace('{id}', '7'))}`,
      ),
    );
    results[target] = await compare([ours, lines], [theirs, lines], rounds);
  }
  return results;
}

export function measureAgainstTsoa(rounds = 5) {
  const [ourDir, theirDir] = [docrouteProject(500), tsoaProject(500)];
  run(ourDir, DOCROUTE, 'route:file');
  run(theirDir, TSOA, 'routes');
  const { start, listen } = FRAMEWORKS.express5;
  const ours = bundle(
    ourDir,
    'server',
    `${start}\nimport { registerRoutes } from './src/routes/index.js';\nregisterRoutes(app);\n${listen}`,
  );
  const theirs = bundle(
    theirDir,
    'server',
    `${start}\nimport { RegisterRoutes } from './src/routes/routes.js';\nRegisterRoutes(app);\n${listen}`,
  );
  // The tools order the controllers differently, so each is asked for the route that it registers last.
  const lastIn = (dir, file) =>
    `GET ${readFileSync(join(dir, 'src/routes', file), 'utf8')
      .match(/(?<=')\/resource\d+/g)
      .at(-1)}/7/history`;
  return compare(
    [ours, [lastIn(ourDir, 'part9.ts')]],
    [theirs, [lastIn(theirDir, 'routes.ts')]],
    rounds,
  );
}
