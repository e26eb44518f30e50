// Types that cannot be checked, tags that do not fit, and wiring that tsc has to refuse.
import { beforeAll, expect, test } from 'vitest';
import type { Note, Problem } from '../../src/index.js';
import { Project } from '../support/project.js';
import { answering, typedProject } from '../support/typed.js';

/** A declaration of `T`, the code and the words of its problem, and the text at which that points. */
const ROWS = [
  [
    'interface T { lines: { onDone: () => void }[] }',
    'uncheckable-type',
    '"body.lines.*.onDone" in take0 is a function',
    'onDone',
  ],
  ['interface T { seen: Map<string, number> | null }', 'uncheckable-type', 'is a Map', 'seen'],
  ['interface T { key?: symbol }', 'uncheckable-type', 'is a symbol', 'key'],
  ['class T { name = ""; private hash = "" }', 'uncheckable-type', 'is private', 'hash'],
  ['type N<A> = { next?: N<A[]>; a: A }; type T = N<1>', 'uncheckable-type', 'without end', 'next'],
  [
    'interface T { owner: Missing }',
    'unresolved-type',
    '"body.owner" in take5 has the type Missing',
    'Missing',
  ],
  [
    "import type { Gone } from './gone.js'; type T = Omit<Gone, 'id'>",
    'unresolved-type',
    'type Gone',
    "Gone, 'id'",
  ],
  [
    "import type { Base } from 'not-installed'; interface T extends Base { a: 1 }",
    'unresolved-type',
    'type Base',
    'Base { a',
  ],
  ['type T = U | 1; type U = T', 'unresolved-type', 'cannot be found', ''],
  [
    'interface T { /** @minLength 1 */ age: number }',
    'invalid-constraint',
    '@minLength is for a string, which "age" is not',
    '@minLength',
  ],
  [
    'interface T { /** @format email */ to: string[] }',
    'invalid-constraint',
    'make an array of that',
    '@format',
  ],
  ['/** @format mail */ type T = string', 'invalid-constraint', 'Did you mean "email"', '@format'],
  [
    'interface T { /** @minimum ten */ a: number }',
    'invalid-constraint',
    'needs a number',
    '@minimum',
  ],
  [
    'interface T { /** @minimum 5 @maximum 1 */ a: number }',
    'invalid-constraint',
    'fits both',
    '@maximum',
  ],
  [
    'interface T { /** @pattern ( */ a: string }',
    'invalid-constraint',
    'Invalid regular expression',
    '@pattern',
  ],
  [
    'interface T { /** @minimum 1 @default 0 */ a: number }',
    'invalid-constraint',
    'The default 0 does not fit',
    '@default',
  ],
  [
    'interface T { /** @maxLenght 5 */ a: string }',
    'invalid-constraint',
    'Write @maxLength',
    '@maxLenght',
  ],
  [
    'class T { get full() { return 1; } }',
    'uncheckable-type',
    '"body.full" in take17 is a getter',
    'take17',
  ],
  [
    'interface T { /** @minDate 2030-02-30 */ a: Date }',
    'invalid-constraint',
    'needs a date',
    '@minDate',
  ],
];

let problems: Problem[];
beforeAll(async () => {
  const files = ROWS.map(([declaration], index) => [
    `src/controllers/c${index}.ts`,
    `${declaration}\n/** @post /${index} */\nexport function take${index}(body: T) {}`,
  ]);
  const project = new Project({
    ...Object.fromEntries(files),
    'src/controllers/parts.ts': `
      /** @get /a/{id} */ export function a(params: { ib: number }) {}
      /** @get /b */ export function b(query: string) {}
      /** @get /c */ export function c(headers: { inner: { a: 1 } }) {}
      /** @post /d */ export function d<T>(body: T) {}`,
    'src/controllers/typedef.js': `/**
       * @typedef {Object} T
       * @property {string} email @format email
       * @property {number} age
       */
      /** @post /js @param {T} body */
      export function take(body) {}`,
    'tsconfig.json': { compilerOptions: { lib: ['ES2022'], types: [] } },
  });
  ({ problems } = await project.attempt());
  expect(project.tree()).toEqual({});
});

const said = ({ message, hint }: Problem | Note) => `${message} ${hint}`;
const inFile = (name: string) => problems.filter(({ file }) => file === `src/controllers/${name}`);

test.each(ROWS.map((row, index) => [...row, index] as [string, string, string, string, number]))(
  '%s',
  (_, code, words, at, index) => {
    const found = inFile(`c${index}.ts`);
    expect(found).toMatchObject([{ code, severity: 'error' }]);
    expect(said(found[0])).toContain(words);
    expect(found[0].excerpt.slice(found[0].column - 1).slice(0, at.length)).toBe(at);
  },
);

test('a part whose type no request could fit', () => {
  expect(inFile('parts.ts').map(said)).toEqual([
    expect.stringMatching(/no parameter \{ib\}.*Did you mean "id"/),
    expect.stringMatching(/"query" in b is not an object.*@fromQuery/),
    expect.stringMatching(/"headers.inner" in c is an object/),
    expect.stringMatching(/"body" in d has the type T, which depends on a type parameter/),
  ]);
});

test('a tag at which the compiler would end a typedef', () => {
  expect(inFile('typedef.js')).toMatchObject([{ code: 'invalid-constraint', line: 3 }]);
});

test('what @fromBody cannot check passes as before, with a note, also under --strict', async () => {
  const project = typedProject({
    'src/controllers/a.ts': `import { echo } from '../echo.js';
      interface Job { id: number; run(): void }
      interface Task { id: number; /** @format slug */ slug: string }
      /** @post /job @fromBody(job='job') */
      export const job = (job: Job) => echo(job);
      /** @post /task @fromBody(task='task') */
      export const task = (task: Task) => echo(task);`,
    'tsconfig.json': { compilerOptions: { lib: ['ES2022'], types: [] } },
  });
  const { ask, notes } = await answering(project, { strict: true });
  expect(notes.map(({ message }) => message)).toEqual([
    '"job.run" in job is a function, which a request cannot hold, so "job" is passed on unchecked.',
    'Unknown format "slug".',
  ]);
  expect(await ask('/job', { job: { id: 'x' } })).toEqual([{ id: 'x' }]);
  expect(await ask('/task', { task: { id: 'x', slug: '!' } })).toBe('task.id: must be a number');
});

test("a constraint in a parameter's comment, and a type that a wrapper hides, get a note", async () => {
  const { notes } = await new Project({
    'src/controllers/a.ts': `const timed = (run) => (...args) => run(...args);
      /** @get /{age} */ export const a = (/** @minimum 13 */ age: number) => [age];
      /** @post /b */ export const b = timed((body: { name: string }) => [body.name]);`,
  }).generate({ strict: true });
  expect(notes.map(({ message }) => message)).toEqual([
    '@minimum on the parameter "age" of a is not checked.',
    'b is wrapped, so "body" gets what the wrapper passes, and its type is not checked.',
  ]);
});

test('a schema, a finder or a transform that does not fit its handler fails tsc', async () => {
  const project = new Project(
    {
      'src/controllers/a.ts': `import { z } from 'zod';
      export const NewTask = z.object({ title: z.string(), due: z.coerce.date().optional() });
      interface Task { id: number }
      /** @bind task */
      export const find = async (id: number): Promise<Task | null> => ({ id });
      export const view = (task: Task) => task.id;
      /** @post /good/{task} @validate(body=NewTask) @fromBody(due='due') @transform(view) */
      export const good = async (task: Task, body: { title: string }, due?: Date) => (body && due ? task : undefined);
      /** @get /unknown @transform(view) */
      export const loose = (): unknown => ({ id: 1 });
      export class Wrong {
        /** @post /schema @validate(body=NewTask) */
        schema(body: { name: string }) { return body; }
        /** @post /field @validate(body=NewTask) @fromBody(due='due') */
        field(due?: { day: number }) { return due; }
        /** @get /finder/{task} */
        finder(task: { name: string }) { return task; }
        /** @get /transform @transform(view) */
        transform() { return { name: 'a' }; }
        /** @get /bound/{id} @transform(view) */
        bound(id: string) { return { id }; }
      }`,
    },
    'hono',
  ).install('zod');
  await project.generate();
  const lines = project.read('src/routes/app.ts').split('\n');
  const { stdout } = await project.tsc('--noEmit');
  const routeAt = (line: number) =>
    lines
      .slice(0, line)
      .join()
      .match(/(?<='\/)\w+/g)
      ?.at(-1);
  const refused = [...stdout.matchAll(/^(\S+)\((\d+),/gm)].map(
    ([, file, line]) => `${file} ${routeAt(Number(line))}`,
  );
  expect(refused.sort()).toEqual(
    ['bound', 'field', 'finder', 'schema', 'transform'].map((name) => `src/routes/app.ts ${name}`),
  );
});
