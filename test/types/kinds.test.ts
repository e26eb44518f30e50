// Each kind of type that JSON can hold, and each constraint, from its declaration to a request.
import { beforeAll, expect, test } from 'vitest';
import { answering, bodyRoutes, RawJson, typedProject } from '../support/typed.js';

const MODELS = `
import { z } from 'zod';
/** @format email */
export type Email = string;
export enum Dir { Up = 1, Down = -1 }
export enum Flag { A = 1 << 1, B = A | 1 }
export interface User { id: number; email: Email; /** @default member */ role?: 'member' | 'admin' }
export interface Page<T> { items: T[]; next?: Page<T> | null }
export interface Mailing extends Page<Email> { subject: string }
/** @minItems 1 */
export type NonEmpty<T> = T[];
export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
export type Expr = { left: Expr; op: 1 } | { left: Expr; sign: 1 } | { value: number };
declare const brand: unique symbol;
export type Id = Email & { [brand]: 'Id' };
export const ROLES = { Reader: 'reader', Writer: 'writer' } as const;
export const Topic = z.object({ title: z.string(), get replies() { return z.array(Topic).optional(); } });
export type Unwrap<T> = T extends (infer Item)[] ? Item : T;
export type Flags<T> = { [Key in keyof T as \`has\${Capitalize<Key & string>}\`]: boolean };
export type Texts<T> = { [Key in keyof T]: string };
export class Dto { /** @minLength 2 */ name!: string; age?: number }
export namespace Shop { export interface User { cart: number } }
`;

// What an ORM generates: lookups into payloads, and inputs that also take the ORM's own classes.
const ORM = `
export declare class Decimal { toFixed(): string }
type Payload = { scalars: { id: number; price: Decimal; /** @default now() */ at: Date } };
interface JsonList extends ReadonlyArray<JsonInput | null> {}
export type JsonInput = string | number | JsonList | { readonly [key: string]: JsonInput | null | undefined } | { toJSON(): unknown };
export type Row = Omit<Payload['scalars'], 'price'>;
export type CreateInput = { price: Decimal | number | string; meta?: JsonInput };
`;

const [date, iso] = ['2030-01-31', 'Date 2030-01-31T00:00:00.000Z'];
const tagged = (tag: string, type = 'string') => `{ /** ${tag} */ a: ${type} }`;
const format = (name: string, good: string[], bad: string[], what: string): Row => [
  tagged(`@format ${name}`),
  ...good.map((a): Case => [{ a }]),
  ...bad.map((a): Case => [{ a }, `a: must be ${what}`]),
];

/** A body, and what the handler gets in an array, or the faults. Without those it gets the body. */
type Case = [body: unknown, outcome?: string | [unknown]];
type Row = [type: string, ...cases: Case[]];

const ROWS: Row[] = [
  [
    'm.User',
    [{ id: 1, email: 'a@b.co', x: 1 }, [{ id: 1, email: 'a@b.co', role: 'member' }]],
    [
      { id: 1, email: 'a', role: null },
      'email: must be an email address; role: must be one of member, admin',
    ],
  ],
  ['OtherUser', [{ name: 'a', id: 1 }, [{ name: 'a' }]]],
  ['m.Shop.User', [{ cart: 1 }]],
  [
    'm.Page<m.Email>',
    [{ items: [], next: { items: ['a'], next: null } }, 'next.items.0: must be an email address'],
  ],
  ['m.Page<string>', [{ items: [], next: { items: ['a'], next: null } }]],
  ['m.Mailing', [{ subject: 's', items: ['a'] }, 'items.0: must be an email address']],
  [
    'm.NonEmpty<m.Dir>',
    [[1, -1]],
    [[], 'body: must have at least 1 item'],
    [[0], '0: must be one of 1, -1'],
  ],
  ['m.Flag[]', [[2, 3]], [[1], '0: must be one of 2, 3']],
  [
    'm.Json',
    [{ a: [1, { b: null }] }],
    [null],
    [
      new RawJson('[1e999]'),
      '0: must be a string or a number or true or false or a list or an object or null',
    ],
  ],
  [
    '[string, number?, ...boolean[]]',
    [['a']],
    [['a', 1, true]],
    [[], 'body: must have at least 1 item'],
    [['a', 1, 2], '2: must be true or false'],
  ],
  [
    '[...number[], Date]',
    [[1, date], [[1, iso]]],
    [[1], '0: must be a date such as 2030-01-31 or 2030-01-31T12:00:00Z'],
  ],
  ['readonly [1, 2]', [[1, 2, 3], 'body: must have 2 items']],
  [
    'Record<string, m.Email>',
    [{ a: 'a' }, 'a: must be an email address'],
    [[], 'body: must be an object'],
  ],
  [
    'Record<`x-${string}` | number, 1>',
    [{ 'x-a': 1, 2: 1, b: 2 }, [{ 'x-a': 1, 2: 1 }]],
    [{ 2: 2 }, '2: must be 1'],
  ],
  [
    "Record<'a' | 'b', bigint>",
    [{ a: '12', b: 3 }, [{ a: '12n', b: '3n' }]],
    [{ a: 1.5 }, 'a: must be a whole number; b: is required'],
  ],
  [
    '(1n | Uppercase<string>)[]',
    [['AB', 1], [['AB', '1n']]],
    [['ab'], '0: must have the form {Uppercase}'],
  ],
  ['m.Id[]', [['a@b.co']], [['a'], '0: must be an email address']],
  [
    '(typeof m.ROLES)[keyof typeof m.ROLES][]',
    [['reader']],
    [['Reader'], '0: must be one of reader, writer'],
  ],
  [
    'z.infer<typeof m.Topic>',
    [{ title: 'a', replies: [{ title: 'b', x: 1 }] }, [{ title: 'a', replies: [{ title: 'b' }] }]],
    [{ title: 'a', replies: [{}] }, 'replies.0.title: is required'],
  ],
  [
    "Required<Pick<m.User, 'email'>> & { at: Date }",
    [{ email: 'a', at: date }, 'email: must be an email address'],
  ],
  ["m.User['email'][]", [['a'], '0: must be an email address']],
  ['m.Unwrap<m.Dto[]>', [{ name: 'a' }, 'name: must have at least 2 characters']],
  [
    'm.Flags<m.Dto>',
    [{ hasName: true }],
    [{ hasAge: 1 }, 'hasAge: must be true or false; hasName: is required'],
  ],
  [`m.Texts<${tagged('@minimum 1', 'number')}>`, [{ a: '0' }]],
  [
    '{ a: string } | { a: string; at: Date }',
    [{ a: '', at: date }, [{ a: '', at: iso }]],
    [{ a: 1 }, 'body: fits no member of its union'],
  ],
  [
    '({ kind: 1; a: 1 } | { kind: 2; b: 1 }) & { id: 1 }',
    [{ kind: 2, id: 1 }, 'b: is required'],
    [{}, 'kind: is required'],
  ],
  [
    '{ a: 1; b?: never } | { b: 1; a?: never }',
    [{ b: 1 }],
    [{ a: 1, b: 1 }, 'body: fits no member of its union'],
  ],
  ['{ a: { k: 1 } & { k: 2 } }', [{ a: {} }, 'a: must be left out']],
  [
    "(m.Email | 'none' | Date)[]",
    [['none', date], [['none', iso]]],
    [[1], '0: must be none or a string or a date such as 2030-01-31 or 2030-01-31T12:00:00Z'],
  ],
  [
    '{ a: unknown; b: object; c: {} }',
    [{ a: { x: 1 }, b: [1], c: 0 }],
    [{ b: 1, c: null }, 'a: is required; b: must be an object or a list; c: must not be null'],
  ],
  ['Row', [{ id: 1, at: date }, [{ id: 1, at: iso }]]],
  [
    'CreateInput',
    [{ price: '1.5', meta: { a: [1, null] } }],
    [{ price: {} }, 'price: must be a number or a string'],
  ],
  [
    tagged('@exclusiveMinimum 0 @maximum 1 @multipleOf 0.01', 'number | null'),
    [{ a: 0.07 }],
    [{ a: null }],
    [{ a: 0 }, 'a: must be more than 0'],
    [{ a: 2 }, 'a: must be at most 1'],
    [{ a: 0.001 }, 'a: must be a multiple of 0.01'],
  ],
  [
    tagged('@integer @exclusiveMaximum 1e20', 'number'),
    [{ a: 1.5 }, 'a: must be a whole number'],
    [{ a: 2 ** 53 }, 'a: must be a whole number'],
  ],
  [tagged('@minimum 1', 'bigint'), [{ a: '0' }, 'a: must be at least 1']],
  [
    tagged('@minLength 2 @maxLength 2'),
    [{ a: '😀😀' }],
    [{ a: '😀' }, 'a: must have at least 2 characters'],
    [{ a: 'abc' }, 'a: must have at most 2 characters'],
  ],
  [
    tagged('@maxLength 6', 'm.Email'),
    [{ a: 'ab@c.de' }, 'a: must have at most 6 characters'],
    [{ a: 'a' }, 'a: must be an email address'],
  ],
  [
    tagged("@pattern ^[@'/ \\p{L}]+$"),
    [{ a: "é @'/" }],
    [{ a: '1' }, "a: must match ^[@'/ \\p{L}]+$"],
  ],
  [
    tagged('@uniqueItems', 'unknown[]'),
    [{ a: [1, '1', [1], { a: 1 }] }],
    [
      {
        a: [
          { a: 1, b: [2] },
          { b: [2], a: 1 },
        ],
      },
      'a: must not hold the same item twice',
    ],
  ],
  [
    tagged('@format date', 'Date'),
    [{ a: `${date}T00:00Z` }, 'a: must be a date such as 2030-01-31'],
  ],
  [
    `{ /** @default ["${date}"] */ a: Date[]; /** @default '1' */ b: string }`,
    [{}, [{ a: [iso], b: '1' }]],
  ],
  format('email', ["o'hara+x@a-b.example"], ['a@b', 'a..b@c.de', 'a b@c.de'], 'an email address'),
  format('uuid', ['123E4567-e89b-12d3-a456-426614174000'], ['123e4567'], 'a UUID'),
  format(
    'uri',
    ['https://a.example/b?c=%20#d', 'mailto:a@b.co'],
    ['/a', 'http://', 'a:b c'],
    'a URI',
  ),
  format('date', ['2028-02-29'], ['2030-02-29', '2030-1-1'], 'a date such as 2030-01-31'),
  format(
    'date-time',
    [`${date}T23:59:59.5+01:00`],
    [date, `${date}T24:00:00Z`],
    'a date and time such as 2030-01-31T12:00:00Z',
  ),
  format(
    'ipv4',
    ['192.0.2.255'],
    ['192.0.2.256', '1.2.3', '01.2.3.4', '1.2.3.4.'],
    'an IPv4 address',
  ),
  format(
    'ipv6',
    ['::', '2001:db8::1', '::ffff:192.0.2.1'],
    [':', '1::2::3', '1:2:3:4:5:6:7', '::12345'],
    'an IPv6 address',
  ),
];

const SLOW = ['m.Expr', tagged('@uniqueItems', 'm.Json[]')];

const project = typedProject({
  'src/models.ts': MODELS,
  'src/admin/models.ts': 'export interface User { name: string }',
  'node_modules/orm/index.d.ts': ORM,
  'node_modules/orm/package.json': { name: 'orm', types: 'index.d.ts' },
  'src/controllers/a.ts': `import type * as m from '../models.js';
    import type { User as OtherUser } from '../admin/models.js';
    import type { CreateInput, Row } from 'orm';
    import type { z } from 'zod';
    ${bodyRoutes([...ROWS.map(([type]) => type), ...SLOW])}`,
  // Without strictNullChecks, the compiler would forget every null.
  'tsconfig.json': {
    compilerOptions: { module: 'NodeNext', lib: ['ES2022'], strict: false, types: [] },
  },
}).install('zod');

let ask: Awaited<ReturnType<typeof answering>>['ask'];
beforeAll(async () => void ({ ask } = await answering(project)));

test.each(ROWS.map(([type, ...cases], index) => ({ type, cases, index })))(
  '$type',
  async ({ cases, index }) => {
    for (const [body, outcome = [body]] of cases)
      expect(await ask(`/${index}`, body)).toEqual(outcome);
  },
);

// Work that doubled with each level, or grew with the square of the items, would never end.
test('nested unions and unique items take linear time', async () => {
  const nested = (leaf: string) =>
    new RawJson(`${'{"op":1,"sign":1,"left":'.repeat(200)}${leaf}${'}'.repeat(200)}`);
  expect(await ask(`/${ROWS.length}`, nested('{"value":1}'))).toHaveLength(1);
  expect(await ask(`/${ROWS.length}`, nested('{}'))).toBe('body: fits no member of its union');
  const a = Array.from({ length: 60_000 }, (_, id) => ({ id }));
  expect(await ask(`/${ROWS.length + 1}`, { a: [...a, { id: 0 }] })).toMatch('the same item twice');
});

test('what is unknown has a depth limit too', async () => {
  const index = ROWS.findIndex(([type]) => type.includes('a: unknown;'));
  const deep = new RawJson(`{"a":${'['.repeat(50_000)}${']'.repeat(50_000)}}`);
  expect(await ask(`/${index}`, deep)).toBe('body: is nested more than 256 levels deep');
});

test('each named type is declared once, under its own name', () => {
  const names = [
    ...project.read('src/routes/docroute/types.ts').matchAll(/^export const (\w+)/gm),
  ].map(([, name]) => name);
  expect(new Set(names).size).toBe(names.length);
  expect(names).toEqual(
    expect.arrayContaining([
      'Email',
      'PageOfEmail',
      'PageOfString',
      'ShopUser',
      'AdminUser',
      'SrcUser',
    ]),
  );
});
