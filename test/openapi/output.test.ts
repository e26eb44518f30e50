import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { docroute, Project } from '../support/project.js';

function project(openapi: object) {
  return new Project({
    'docroute.config.json': { openapi },
    'src/user.ts': 'export interface User { id: number }\nexport declare const user: User;',
    'src/limits.ts': 'export const LONGEST = 10;',
    'src/schemas.ts': `import { z } from 'zod';
import { LONGEST } from './limits.js';
export const NewUser = z.object({ name: z.string().max(LONGEST), sure: z.enum(['no', '2030-01-31']) });`,
    'src/controllers/a.ts': `import { NewUser } from '../schemas.js';
import { user } from '../user.js';
/** @post /users @validate(NewUser) */
export function create() { return user; }`,
  }).install('zod');
}

/** Edits that change no route, each with what it puts into the document. */
const EDITS: [files: Record<string, string | object>, text: string][] = [
  [
    { 'src/user.ts': 'export interface User { nick: string }\nexport declare const user: User;' },
    'nick',
  ],
  [{ 'src/limits.ts': 'export const LONGEST = 777;' }, '777'],
  [
    { 'package.json': { type: 'module', version: '9.8.7', dependencies: { express: '*' } } },
    '9.8.7',
  ],
];

test('route:file and its --check keep the document current, whatever has changed', async () => {
  const app = project({ output: 'api/openapi.json' });
  expect((await app.cli('route:file')).stdout).toMatch(
    /wrote api\/openapi.json\n[^]*1 route in 1 file/,
  );
  expect((await app.cli('route:file')).stdout).toContain('up to date');
  for (const [files, text] of EDITS) {
    app.write(files);
    const { status, stderr } = await app.cli('route:file', '--check');
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining('1 file out of date:\n  api/openapi.json'),
    ]);
    await app.cli('route:file');
    expect(app.read('api/openapi.json')).toContain(text);
  }
  const made = app.read('api/openapi.json');
  expect((await app.cli('route:openapi')).stdout).toBe(made);

  app.write({ 'api/openapi.json': made.replace('Success', 'Mine') });
  const [, copy] = /edited by hand. A copy is in (.*)/.exec((await app.cli('route:file')).stdout)!;
  expect([app.read(copy), app.read('api/openapi.json')]).toEqual([
    expect.stringContaining('Mine'),
    made,
  ]);
  app.remove('api');
  await app.cli('route:file');
  expect(app.read('api/openapi.json')).toBe(made);
});

test('so does a watch', async () => {
  const app = project({ output: 'openapi.yaml' });
  const watcher = docroute.watch({ cwd: app.dir });
  onTestFinished(() => watcher.close());
  await watcher.ready;
  for (const [files, text] of EDITS) {
    app.write(files);
    while (!app.read('openapi.yaml').includes(text)) await once(watcher as never, 'run');
  }
  expect(parse(app.read('openapi.yaml')).info.version).toBe('9.8.7');
});

test('YAML holds what JSON does, with the info and the servers of the config', async () => {
  const info = { title: 'Users: all of them', 'x-logo': { url: '/logo.png' } };
  const app = project({
    output: 'openapi.yml',
    info,
    servers: ['/api', { url: '/v2', description: 'Next' }],
  });
  await app.generate();
  const json = JSON.parse((await app.cli('route:openapi')).stdout);
  expect(json).toMatchObject({
    info: { ...info, version: '0.0.0' },
    servers: [{ url: '/api' }, { url: '/v2' }],
  });
  expect(parse(app.read('openapi.yml'), { version: '1.1' })).toEqual(json);
  await app.cli('route:openapi', '--output', 'other.yaml');
  expect(app.read('other.yaml')).toBe(app.read('openapi.yml'));
});

test('without an output, route:file reads no result type and runs no schema module', async () => {
  const app = project({ info: { title: 'Users' } }).write({
    'src/limits.ts': 'throw new Error("ran");',
  });
  const { stats } = await app.generate();
  const cached = Object.values(app.tree('node_modules/.cache/docroute')).join();
  expect(cached).not.toContain('src/user.ts#User');
  expect(stats.routes).toBe(1);
  expect((await app.cli('route:openapi')).stderr).toContain('The schema NewUser is left out: ran.');
  expect(Object.values(app.tree('node_modules/.cache/docroute')).join()).toContain(
    'src/user.ts#User',
  );
});

test('a schema module that ends its process costs only its own schemas', async () => {
  const app = project({ output: 'openapi.json' }).write({
    'src/limits.ts': 'process.exit(1);',
    'src/controllers/b.ts': `import { z } from 'zod';
export const Other = z.object({ a: z.string() });
/** @put /users @validate(Other) */ export function b() {}`,
  });
  expect((await app.attempt()).problems).toMatchObject([
    { message: expect.stringContaining('ended the process') },
  ]);
  expect(JSON.parse(app.read('openapi.json')).components.schemas).toHaveProperty('Other');
});
