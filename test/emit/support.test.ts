// The support modules that a project gets, and what a support.eta may do to them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ESLint } from 'eslint';
import ts from 'typescript-eslint';
import { describe, expect, test } from 'vitest';
import { targetNamed } from '../../src/emit/targets/index.js';
import { Project, REPO, TARGETS } from '../support/project.js';
import { projectWithKit, serve } from '../support/serve.js';

const NOTES = `interface NewNote { text: string; due?: Date }
/** @post /notes @status(201) */
export function addNote(body: NewNote) { return { text: body.text }; }`;

const MORE = `import { reply } from '../routes/docroute/http.js';
/** @provides user @fromCookie(sid) */
export const currentUser = (sid: string) => ({ name: sid });
/** @bind note */
export const findNote = (id: number) => (id > 0 ? { id } : undefined);
export class Notes {
  /** ${'Changes a note, which takes some words to say. '.repeat(5).replaceAll('. ', ' and ')}
   * @route PUT|PATCH /notes/{note:\\d+}/{rest*} name=note @inject(user) @fromQuery(tags) @env(local) @meta(a=1) */
  change(note: { id: number }, user: { name: string }, body: { file: File } | { link: string }, tags?: string[]) {
    return reply({ note, user, body, tags });
  }
}
/** @get /feed */
export async function* feed(signal: AbortSignal) { yield await Promise.resolve(signal.aborted); }`;

describe.each(TARGETS)('%s', (target) => {
  test('a new route may bring modules, and rewrites none', async () => {
    const project = new Project({ 'src/controllers/notes.ts': NOTES }, target);
    await project.generate();
    const { written, files } = await project.write({ 'src/controllers/more.ts': MORE }).generate();
    const first = new Project({ 'src/controllers/notes.ts': NOTES }, target);
    const before = (await first.generate()).files.filter((file) => file.includes('/support'));
    expect(before.filter((file) => written.includes(file))).toEqual([]);

    const texts = files.map((file) => project.read(file).split('\n'));
    expect(texts.flat().filter((line) => line.length > 120)).toEqual([]);
    expect(Math.max(...texts.map((lines) => lines.length))).toBeLessThanOrEqual(300);
    expect(await project.tsc('--noEmit')).toMatchObject({ status: 0, stdout: '' });
  });

  test('no two modules export one name', () => {
    const names = targetNamed(target).folders.flatMap((folder) => {
      const modules = JSON.parse(readFileSync(join(REPO, `dist/support/${folder}.json`), 'utf8'));
      return Object.values<{ exports: string[] }>(modules).flatMap(({ exports }) => exports);
    });
    expect(names.filter((name, at) => names.indexOf(name) !== at)).toEqual([]);
  });
});

test("the output passes typescript-eslint's type-checked rules", async () => {
  const project = new Project({
    'src/controllers/notes.ts': NOTES,
    'src/controllers/more.ts': MORE,
  });
  await project.generate({ trimResults: true });
  await project.tsc('--noEmit');
  const parserOptions = { projectService: true, tsconfigRootDir: project.dir };
  const overrideConfig = [
    ...ts.configs.recommendedTypeChecked,
    { languageOptions: { parserOptions } },
  ];
  const eslint = new ESLint({ cwd: project.dir, overrideConfigFile: true, overrideConfig });
  const results = await eslint.lintFiles('src/routes');
  expect(results.length).toBe(Object.keys(project.tree()).length);
  expect(
    results.flatMap(({ filePath, messages }) =>
      messages.map((each) => `${filePath}:${each.line} ${each.ruleId}`),
    ),
  ).toEqual([]);
}, 180_000);

test('a module is the file in templates/, whole', async () => {
  const project = new Project({ 'src/controllers/notes.ts': NOTES });
  await project.generate();
  const shared = readdirSync(join(REPO, 'templates/shared'));
  const modules = Object.entries(project.tree('src/routes/docroute/support'));
  const belowImports = (text: string) =>
    text.replace(/^[^]*^(?:import .*|\} from .*|\/\/ Checksum.*);?\n+/m, '');
  const copied = modules.filter(([name]) => shared.includes(name));
  expect(copied.length).toBeGreaterThan(5);
  for (const [name, text] of copied)
    expect(belowImports(text)).toBe(
      belowImports(readFileSync(join(REPO, 'templates/shared', name), 'utf8')),
    );
});

test('tsc checks the call of a handler, whatever type its variable has', async () => {
  const source = (id: string) => `import type { RequestHandler } from 'express';
    type Id = number & { brand: 'id' };
    /** @get /a/{id} */ export const a = (id: ${id}) => id;
    /** @get /b/{id} */ export const b = (id: Id) => id;
    /** @get /c */ export const c: RequestHandler = () => 'c';
    export const all: Record<string, () => string> = { /** @get /d */ d: () => 'd' };
    /** @bind row */ export const find = (id: string, { key = 'id' }) => ({ [key]: id });
    /** @get /e/{row} @model(row) */ export function e(this: void) { return 'e'; }`;
  const project = new Project({ 'src/controllers/a.ts': source('number') });
  await project.generate();
  expect(await project.tsc('--noEmit')).toMatchObject({ status: 0, stdout: '' });
  project.write({ 'src/controllers/a.ts': source('string') });
  expect((await project.tsc('--noEmit')).stdout).toMatch(
    /routes\/app\.ts.*'number' is not assignable/,
  );
});

test("on Fastify, a bound function's `this` is the app", async () => {
  const project = projectWithKit('fastify', {
    'src/controllers/a.ts': `import type { FastifyInstance } from 'fastify';
      /** @get /a/{id} */ export function a(this: FastifyInstance, id: number) { return [id, typeof this.version]; }`,
  });
  await project.generate();
  expect((await (await serve(project.transpile()))('GET /a/1')).json).toEqual([1, 'string']);
});

describe('a support.eta', () => {
  const attempt = (template: string) =>
    new Project({ 'src/controllers/notes.ts': NOTES, 'templates/support.eta': template }).attempt({
      templates: 'templates',
    });

  test.each([
    ['function bound(handler) { return handler; }', 'replaces bound'],
    ['function partOf(req) { return parsedBody(req.body); }', 'calls parsedBody'],
  ])('with %s is told that the helper is gone', async (template, message) => {
    expect((await attempt(template)).problems).toMatchObject([
      { code: 'template', message: expect.stringContaining(message) },
    ]);
  });

  test('may have helpers of its own, whatever their names', async () => {
    const template =
      'const pick = (req, part) => req[part];\nfunction partOf(req, part) { return pick(req, part); }';
    expect((await attempt(template)).problems).toEqual([]);
  });
});
