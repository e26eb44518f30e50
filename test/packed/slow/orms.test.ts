// The app in test/packed/orms, on the real packages and an embedded Postgres.
import { exec, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { misfitsIn } from '../../support/openapi.js';
import { finished, Project, REPO } from '../../support/project.js';

const PACKAGES = {
  '@electric-sql/pglite': '0.4.3',
  '@electric-sql/pglite-socket': '0.1.3',
  '@prisma/adapter-pg': '7',
  '@prisma/client': '7',
  '@types/express': '5',
  '@types/node': '20',
  '@types/pg': '8',
  'drizzle-orm': '0.45',
  express: '5',
  kysely: '0.28',
  mongoose: '9',
  pg: '8',
  prisma: '7',
  'reflect-metadata': '0.2',
  sequelize: '6',
  typeorm: '1',
};

let server: ChildProcessWithoutNullStreams | undefined;
let origin: string;
let document;

beforeAll(async () => {
  // They are large, and hold nothing of ours, so they are kept for the next run.
  const installed = join(REPO, 'node_modules/.cache/packed-orms');
  fs.mkdirSync(installed, { recursive: true });
  fs.writeFileSync(join(installed, 'package.json'), JSON.stringify({ dependencies: PACKAGES }));
  await promisify(exec)('npm install --prefer-offline --ignore-scripts --no-audit', {
    cwd: installed,
  });

  const project = new Project().copy('test/packed/orms', '.');
  project.remove('node_modules');
  fs.symlinkSync(join(installed, 'node_modules'), project.path('node_modules'));
  // Generating needs no engine, so Prisma is given a file in place of the one that it would download.
  const offline = { CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: process.execPath };
  const prisma = project.start(['node_modules/prisma/build/index.js', 'generate'], offline);
  expect(await finished(prisma)).toMatchObject({ status: 0 });
  expect((await project.generate()).notes).toEqual([]);
  expect(await project.tsc()).toMatchObject({ status: 0, stdout: '' });
  document = JSON.parse(project.read('openapi.json'));

  server = project.start(['build/server.js']);
  server.stderr.pipe(process.stderr);
  const [port] = await once(createInterface(server.stdout), 'line');
  origin = `http://127.0.0.1:${port}`;
}, 600_000);

afterAll(() => void server?.kill());

/** Sends a request such as `'GET /users'`. Its answer has to fit the document. */
async function send(line: string, body?: object) {
  const [method, path] = line.split(' ');
  const response = await fetch(origin + path, {
    method,
    ...(body && { body: JSON.stringify(body), headers: { 'content-type': 'application/json' } }),
  });
  const { status, headers } = response;
  const text = await response.text();
  const operation = document.paths[path][method.toLowerCase()];
  expect(
    misfitsIn(document)(operation, { status, text, headers: Object.fromEntries(headers) }),
    text,
  ).toBeUndefined();
  return JSON.parse(text);
}

const COLUMNS = {
  name: 'Ann',
  settings: { theme: 'dark' },
  balance: '9.5',
  views: '9007199254740993',
  joined: '2030-01-31T00:00:00.000Z',
};

describe.each(['prisma', 'drizzle', 'kysely', 'typeorm', 'sequelize'])('%s', (orm) => {
  const user = { id: 1, ...COLUMNS };
  const post = { id: 1, title: 'Hello', authorId: 1 };

  test.each([
    ['row', user],
    ['with-posts', { ...user, posts: [post] }],
    ['with-author', { ...post, author: user }],
    ['selection', [{ id: 1, name: 'Ann' }]],
    ['page', { rows: [user], count: 1 }],
  ])('sends %s with every declared field, and without the secret', async (path, sent) => {
    expect(await send(`GET /${orm}/${path}`)).toEqual(sent);
  });

  test('takes its own types as bodies', async () => {
    const added = await send(`POST /${orm}/posts`, { id: 1, title: 'Next', authorId: 1 });
    expect(added).toEqual({ id: expect.any(Number), title: 'Next', authorId: 1 });
    expect(added.id).not.toBe(1);
    expect(await send(`POST /${orm}/posts`, { title: 7, authorId: 1 })).toMatchObject({
      status: 400,
    });

    const changes = {
      name: 'Bo',
      settings: { theme: 'light' },
      balance: '0.25',
      views: '9007199254740995',
    };
    const changed = await send(`PUT /${orm}/row`, { ...COLUMNS, ...changes, id: 2 });
    await send(`PUT /${orm}/row`, COLUMNS);
    expect(changed).toEqual({ ...user, ...changes });
  });
});

test("Prisma's own omit gives the type that is sent", async () => {
  expect(await send('GET /prisma/omitted')).toEqual({ id: 1, ...COLUMNS });
});

describe('mongoose', () => {
  const _id = '0123456789abcdef01234567';
  const plain = { ...COLUMNS, balance: { $numberDecimal: '9.5' }, links: { home: '/ann' } };
  const user = { _id, ...plain };

  test.each([
    ['whole', { ...user, passwordHash: 'SECRET' }],
    ['row', user],
    ['plain', plain],
    ['old', { _id, name: 'Ann' }],
    ['old-whole', { _id, name: 'Ann', passwordHash: 'SECRET' }],
    ['post', { _id, title: 'Hello', author: _id, comments: [{ _id, text: 'Hi' }] }],
    ['with-author', { _id, title: 'Hello', author: { name: 'Ann' }, comments: [] }],
    ['selection', [{ _id, name: 'Ann' }]],
    ['page', { rows: [user], count: 1 }],
  ])('sends %s as its type declares it', async (path, sent) => {
    expect(await send(`GET /mongoose/${path}`)).toEqual(sent);
  });

  test("takes a schema's type as a body", async () => {
    const added = await send('POST /mongoose/posts', { title: 'Next', author: _id });
    expect(added).toEqual({ _id, title: 'Next', comments: [] });
  });
});
