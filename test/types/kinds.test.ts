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
/** @pattern ^[a-z]{2}$ */
export type Lang = string;
export interface Basic { name: string }
export interface Full extends Basic { /** @maximum 150 */ age: number }
export type Chain = { next?: Chain; a?: 1 } | { next?: Chain; b?: 1 };
export type Lists = Lists[] | (Lists | { a?: 1 })[];
export class Paging {
  size: number = 10; dir = Dir.Down; tags: string[] = ['a']; readonly kind = 'page';
  /** @minLength 1 */ name = '';
  /** @default 2 */ page = 1;
}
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
export type Bytes = Uint8Array;
export type ShopInput = { prices: Decimal[] | { set: Decimal[] } | number[]; products?: { create: { name: string; photo?: Bytes } } };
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
  [
    '{ title?: string } | { price?: number }',
    [{ price: '9.50' }, 'price: must be a number'],
    [{ title: 'a', price: 1, x: 1 }, [{ title: 'a', price: 1 }]],
  ],
  ['m.Basic | m.Full', [{ name: 'a', age: 200 }, 'age: must be at most 150'], [{ name: 'a' }]],
  [
    '{ email: string } | { phone: string; at: Date }',
    [{ email: 'a', phone: 'b' }],
    [{ email: 'a', at: date }, [{ email: 'a', at: iso }]],
  ],
  [
    '{ to: { a?: 1 }[] } | { to: { b?: 2 }[] }',
    [{ to: [{ a: 1, b: 2, c: 3 }] }, [{ to: [{ a: 1, b: 2 }] }]],
    [{ to: [{}, { b: 1 }] }, 'to.1.b: must be 2'],
  ],
  [
    "{ role?: 'user' } | { role: 'admin'; level: number }",
    [{ role: 'user', level: 9 }, [{ role: 'user' }]],
  ],
  [
    'Record<m.Lang, 1>',
    [{ en: 1 }],
    [{ english: 1 }, 'english: is a key that must match ^[a-z]{2}$'],
  ],
  [
    'Partial<Record<m.Id, m.Lang>>',
    [
      { a: 'en', 'a@b.co': 'e' },
      'a: is a key that must be an email address; a@b.co: must match ^[a-z]{2}$',
    ],
  ],
  [
    '{ total: 1; [key: m.Lang]: 1 }',
    [{ total: 1, e: 1 }, 'e: is a key that must match ^[a-z]{2}$'],
  ],
  [
    'm.Paging',
    [
      { kind: 'page', name: 'a' },
      [{ size: 10, dir: -1, tags: ['a'], kind: 'page', name: 'a', page: 2 }],
    ],
    [{}, 'kind: is required; name: is required'],
  ],
  [
    'ShopInput',
    [{ prices: [1], products: { create: { name: 'a' } } }],
    [
      { prices: {}, products: { create: { name: 'a', photo: {} } } },
      'prices: must be a list; products.create.photo: must be left out',
    ],
  ],
  [
    tagged('@format int32', 'number'),
    [{ a: -(2 ** 31) }],
    [{ a: 2 ** 31 }, 'a: must be from -2147483648 to 2147483647'],
    [{ a: 0.5 }, 'a: must be a whole number'],
  ],
  [tagged('@format int64'), [{ a: '-12' }], [{ a: 'x' }, 'a: must match ^-?\\d{1,20}$']],
  [tagged('@format password'), [{ a: ' ' }]],
  [
    tagged('@isInt false ids are refused', 'number[]'),
    [{ a: [1, 0.5] }, 'a.1: must be a whole number'],
  ],
  [
    tagged('@minDate 2030-01-31 @maxDate 2030-01-31T12:00:00 too late', 'Date'),
    [{ a: date }, [{ a: iso }]],
    [{ a: '2030-01-30' }, 'a: must not be before 2030-01-31T00:00:00.000Z'],
    [{ a: `${date}T13:00Z` }, 'a: must not be after 2030-01-31T12:00:00.000Z'],
  ],
  [tagged('@isDouble', 'number'), [{ a: 0.5 }]],
  [tagged('@isDate', 'Date'), [{ a: `${date}T00:00Z` }, 'a: must be a date such as 2030-01-31']],
  [
    tagged('@pattern ^[\\w-.]+\\@x{$'),
    [{ a: 'a-.@x{' }],
    [{ a: '!' }, 'a: must match ^[\\w\\-.]+@x\\{$'],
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
    ['https://a.example/b?c=%20#d', 'mailto:a@b.co', 'http://u:p@[::1]:80/?a[]=1'],
    ['/a', 'http://', 'a:b c', 'http://[::1', 'http://[x]/', 'http://a:b/', 'a:b#c#d', 'a:/[b]'],
    'a URI',
  ),
  format('time', ['23:59:59.5+01:00'], ['24:00:00Z', '12:00:00'], 'a time such as 12:00:00Z'),
  format('duration', ['P1Y2DT3S', 'P2W'], ['P', 'P1DT', '1D'], 'a duration such as P1DT12H'),
  format('hostname', ['a-b.example.', 'a'], ['-a.b', 'a..b', 'a_b', ''], 'a host name'),
  format('byte', ['YQ==', ''], ['YQ', 'Y=Q='], 'base64 text'),
  format('json-pointer', ['', '/a~1b/0'], ['a', '/a~'], 'a JSON pointer'),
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

const SLOW = ['m.Expr', tagged('@uniqueItems', 'm.Json[]'), 'm.Chain', 'm.Lists'];

const project = typedProject({
  'src/models.ts': MODELS,
  'src/admin/models.ts': 'export interface User { name: string }',
  'node_modules/orm/index.d.ts': ORM,
  'node_modules/orm/package.json': { name: 'orm', types: 'index.d.ts' },
  'src/controllers/a.ts': `import type * as m from '../models.js';
    import type { User as OtherUser } from '../admin/models.js';
    import type { CreateInput, Row, ShopInput } from 'orm';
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

test('so do the fields that another member of a nested union declares', async () => {
  const chain = (leaf: string) =>
    new RawJson(`${'{"a":1,"b":1,"next":'.repeat(200)}${leaf}${'}'.repeat(200)}`);
  expect(await ask(`/${ROWS.length + 2}`, chain('{"x":1}'))).toEqual([
    JSON.parse(chain('{}').text),
  ]);
  expect(await ask(`/${ROWS.length + 2}`, chain('{"b":2}'))).toMatch(/^(next\.){200}b: must be 1$/);
  const lists = (leaf: string) => new RawJson(`${'['.repeat(200)}${leaf}${']'.repeat(200)}`);
  expect(await ask(`/${ROWS.length + 3}`, lists('{"x":1}'))).toEqual([
    JSON.parse(lists('{}').text),
  ]);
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
