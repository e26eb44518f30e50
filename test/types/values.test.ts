// Single values that tags and route parameters give, held to their full types.
import { beforeAll, describe, expect, test } from 'vitest';
import { answering, RawJson, typedProject } from '../support/typed.js';

const HEAD = `import { echo } from '../echo.js';
import type { Level } from '@acme/levels';
const SIZE = 20, ALL = false;
enum Dir { Down = -1 }
enum S { A = 'a', B = 'b', C = 'c' }
const R = { One: 'one' } as const;
type Int = 1 | 2;
/** @minimum 1 */
type Count = number;
interface User { id: number; age?: number }
`;

const NUMBER = 'must be a number';

/** A tag, the parameters, and for each query or body what the handler gets, or the faults. */
const ROWS: [tag: string, parameters: string, ...cases: [sent: unknown, outcome: unknown][]][] = [
  [
    "@fromBody(x='x')",
    'x: User',
    [{ x: { id: 1, age: 'old' } }, `x.age: ${NUMBER}`],
    [{ x: { id: '1' } }, `x.id: ${NUMBER}`],
    [{ x: { id: 1, more: 2 } }, [{ id: 1, more: 2 }]],
  ],
  ["@fromQuery(x='*')", 'x: { page: number }', ['page=2&more=1', [{ page: 2, more: '1' }]]],
  [
    '@fromQuery(x, y, z)',
    "x = SIZE, y = ALL, z = ['new']",
    ['x=5&y=true&z=a', [5, true, ['a']]],
    ['', [20, false, ['new']]],
  ],
  ['@fromQuery(x, y)', 'x = null, y = []', ['x=5&y=a', ['5', ['a']]]],
  [
    '@fromBody(x, y)',
    'x: Date, y: (typeof R)[keyof typeof R]',
    [{ x: '2030-01-31', y: 'one' }, ['Date 2030-01-31T00:00:00.000Z', 'one']],
    [{ x: '2030-01-31', y: 'two' }, 'y: must be one'],
  ],
  [
    "@fromBody(x='x')",
    'x: number = 10',
    [{ x: null }, `x: ${NUMBER}`],
    [{}, [10]],
    [{ x: '5' }, [5]],
  ],
  [
    "@fromBody(x='x')",
    'x: number | null',
    [{}, 'x: is required'],
    [{ x: null }, [null]],
    [{ x: '5' }, [5]],
  ],
  [
    '@fromBody(x, y)',
    'x: string | number, y: number | number[]',
    [{ x: 5, y: 0 }, [5, 0]],
    [{ x: '5', y: [0] }, ['5', [0]]],
  ],
  ["@fromBody(x='x')", 'x: Count[]', [{ x: '2' }, [[2]]], [{ x: [0] }, 'x.0: must be at least 1']],
  ['@fromQuery(x, y)', 'x: string | number, y: number | number[]', ['x=5&y=0', ['5', [0]]]],
  ['@fromQuery(x)', 'x: number | null', ['', ['undefined']]],
  [
    '@fromQuery(x, y)',
    'x: Dir, y: S.A | S.B',
    ['x=-1&y=b', [-1, 'b']],
    ['x=1&y=c', 'x: must be -1; y: must be one of a, b'],
  ],
  [
    '@fromQuery(x, y)',
    "x: User['id'], y: Level",
    ['x=7&y=2', [7, 2]],
    ['x=a&y=3', `x: ${NUMBER}; y: must be one of 1, 2`],
  ],
  [
    '@fromQuery(x, y)',
    'x: Int, y?: Count',
    ['x=2', [2, 'undefined']],
    ['x=3&y=0', 'x: must be one of 1, 2; y: must be at least 1'],
  ],
  ['@fromQuery(x)', "x: number | 'all'", ['x=all', ['all']], ['x=2', [2]]],
  [
    '@fromQuery(x)',
    'x: number',
    ['x=9007199254740993.0', `x: ${NUMBER}`],
    ['x=9.007199254740993e15', `x: ${NUMBER}`],
    ['x=1e21', [1e21]],
    ['x=2.0', [2]],
  ],
];

const routes = ROWS.map(([tag, parameters], index) => {
  const names = ['x', 'y', 'z'].filter((name) => new RegExp(`\\b${name}\\b`).test(parameters));
  return `/** @${tag.includes('Body') ? 'post' : 'get'} /${index} ${tag} */\nexport const at${index} = (${parameters}) => echo(${names});`;
});

const project = typedProject({
  'src/controllers/a.ts': `${HEAD}${routes.join('\n')}
    /** @bind user */
    export const find = (id: User['id']) => ({ id });
    /** @get /users/{user}/{n} */
    export const show = (user: User, { n }: { /** @maximum 5 */ n: number }) => echo(user, n);
    /** @post /late */
    export const late = (_req: unknown, _params: unknown, body: User, query?: { page: number }) => echo(body, query);
    const wrap = <F>(fn: F) => fn;
    const inner = (x: Partial<Record<'a', Date>>) => echo(x);
    /** @post /wrapped @fromBody(x) */
    export const wrapped = wrap(inner);`,
  'src/crud.ts': `import { echo } from './echo.js';
    export interface Key { shadowed: true }
    export class Crud<Row, Key> {
      /** @post /{id} */
      save(id: Key, body: Row) { return echo(id, body); }
    }`,
  'src/controllers/crud.ts': `import { Crud } from '../crud.js';
    /** @minimum 1 */
    type Id = number;
    /** @group /tasks */
    export class Tasks extends Crud<{ title: string }, Id> {}
    /** @group /tags */
    export class Tags extends Crud<{ label: string }, 'a'> {}`,
  'src/controllers/plain.js': `import { echo } from '../echo.js';
    /**
     * @typedef {number} Age
     * @minimum 13
     */
    /**
     * @typedef {Object} Member
     * @property {string} name Their name
     * @property {Age} [age]
     * @property {?Date} seen
     */
    /**
     * @post /js
     * @param {Member} body
     * @param {Object} query
     * @param {boolean} [query.invite]
     */
    export const create = (body, query) => echo(body, query);
    /**
     * @post /js/inline
     * @param {{
     *   ids: Array.<number>
     * }} body
     */
    export const inline = (body, /** @type {{ page: number }} */ query) => echo(body, query);
    /**
     * @get /js @fromQuery(dir, n)
     * @param {'asc'|'desc'} dir
     * @param {integer=} n
     */
    export const sorted = (dir = 'asc', n) => echo(dir, n);
    /** @post /js/untyped */
    export const untyped = (body) => echo(body);`.replaceAll('\n', '\r\n'),
  'node_modules/@acme/levels/package.json': { name: '@acme/levels', types: 'dist/index.d.ts' },
  'node_modules/@acme/levels/dist/index.d.ts': 'export type Level = 1 | 2;',
  'tsconfig.json': {
    compilerOptions: { module: 'NodeNext', lib: ['ES2022'], types: [], allowJs: true },
  },
});

let served: Awaited<ReturnType<typeof answering>>;
beforeAll(async () => void (served = await answering(project)));

test.each(ROWS.map(([tag, parameters, ...cases], index) => ({ tag, parameters, cases, index })))(
  '$tag $parameters',
  async ({ cases, index }) => {
    for (const [sent, outcome] of cases)
      expect(
        await (typeof sent === 'string'
          ? served.ask(`/${index}?${sent}`)
          : served.ask(`/${index}`, sent)),
      ).toEqual(outcome);
  },
);

test('nothing was passed on unchecked', () => expect(served.notes).toEqual([]));

test("a finder's parameter, a destructured one and a wrapped function's are checked", async () => {
  expect(await served.ask('/users/7/5')).toEqual([{ id: 7 }, 5]);
  expect(await served.ask('/users/7/6')).toBe('n: must be at most 5');
  expect(await served.ask('/wrapped', { a: '2030-01-31' })).toEqual([
    { a: 'Date 2030-01-31T00:00:00.000Z' },
  ]);
});

test('a part may stand anywhere, and an optional query may be left out', async () => {
  expect(await served.ask('/late', { id: 1, x: 1 })).toEqual([{ id: 1 }, 'undefined']);
  expect(await served.ask('/late?x=1', { id: 1 })).toBe('page: is required');
});

test("a generic parent's parameters have the types that each controller gives", async () => {
  expect(await served.ask('/tasks/7', { title: 'a', label: 'b' })).toEqual([7, { title: 'a' }]);
  expect(await served.ask('/tasks/0', {})).toBe('id: must be at least 1; title: is required');
  expect(await served.ask('/tags/a', { title: 'a', label: 'b' })).toEqual(['a', { label: 'b' }]);
});

test('JavaScript gets the same from @param and @typedef', async () => {
  const { ask } = served;
  expect(await ask('/js?invite=1', { name: 'a', seen: null, x: 1 })).toEqual([
    { name: 'a', seen: null },
    { invite: true },
  ]);
  expect(await ask('/js', { name: 'a', age: 12 })).toBe(
    'age: must be at least 13; seen: is required',
  );
  expect(await ask('/js/inline?page=2', { ids: ['1'] })).toBe(`ids.0: ${NUMBER}`);
  expect(await ask('/js/inline?page=2', { ids: [1] })).toEqual([{ ids: [1] }, { page: 2 }]);
  expect(await ask('/js?n=2')).toEqual(['asc', 2]);
  expect(await ask('/js?dir=up')).toBe('dir: must be one of asc, desc');
  expect(await ask('/js/untyped', new RawJson('{"any":1}'))).toEqual([{ any: 1 }]);
});

describe('unknownFields', () => {
  const source = `import { echo } from '../echo.js';
    interface Task { owner: { id: number } }
    /** @post /named */
    export const named = (body: Task, query: { a?: 1 }, headers: { accept?: string }) => echo(body, query);
    /** @post /tagged @fromBody(task) */
    export const tagged = (task: Task) => echo(task);`;
  const [sent, stripped] = [{ owner: { id: 1, x: 1 } }, { owner: { id: 1 } }];
  test.each([
    ['strip', [stripped, {}], [stripped]],
    ['keep', [sent, { b: '1' }], [sent]],
    ['reject', 'owner.x: is not allowed; b: is not allowed', 'owner.x: is not allowed'],
  ] as const)('%s', async (unknownFields, named, tagged) => {
    const { ask } = await answering(typedProject({ 'src/controllers/a.ts': source }), {
      unknownFields,
    });
    expect([await ask('/named?b=1', sent), await ask('/tagged', sent)]).toEqual([named, tagged]);
  });
});
