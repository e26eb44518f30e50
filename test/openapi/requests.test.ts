import { beforeAll, expect, test } from 'vitest';
import { generatedDocument, ref } from '../support/openapi.js';
import { doc, Project } from '../support/project.js';

const FILES = {
  'src/schemas.ts': `import { z } from 'zod';
const Address = z.object({ city: z.string() }).meta({ id: 'Address' });
export const Search = z.object({ q: z.string(), size: z.coerce.number().optional() }).meta({ id: 'SearchQuery' });
export const Either = z.union([z.object({ id: z.string(), by: z.literal('id') }), z.object({ slug: z.string(), by: z.literal('slug') })]);
export const Customer = z.object({ id: z.string(), home: Address, work: Address.optional() });
export const Shop = z.object({ at: Address });
export const Payment = z.discriminatedUnion('by', [z.object({ by: z.literal('card') }), z.object({ by: z.literal('bank') }).meta({ id: 'Transfer' })]);
export const Maybe = z.object({ a: z.number() }).optional();`,
  'src/controllers/a.ts': `import { Customer, Either, Maybe, Payment, Search, Shop } from '../schemas.js';
import { reply } from '../routes/docroute/http.js';
import { z } from 'zod';
const DONE = reply(1);
export const Local = z.object({ near: z.string() });
/** @format email */
type Email = string;
/** Somebody who signs up. */
interface NewUser {
  /** Where we write to. @example ann@example.com */
  email: Email;
  /** @minimum 13 @integer */
  age: number | null;
  /** @deprecated */
  born?: Date;
  /** @default "light" */
  theme: 'light' | 'dark';
  /** @minItems 1 @uniqueItems */
  tags: string[];
  code: \`u-\${number}\`;
  point: [number, number?];
  scores: Record<string, number>;
}
interface Filter {
  /** How many. @default 20 @maximum 100 */
  limit: number;
  /** @deprecated @example "old" */
  sort?: 'new' | 'old' | null;
  range?: { from: Date };
}
${doc('@post /users', '@param body - The new user')}export function create(body: NewUser, query: Filter, headers: { 'X-Mode': string }) {}
${doc('Shows a user.', '', 'It has a second paragraph.', '@get /users/{id}', '@fromQuery(full, size)', '@fromCookie(sid)', '@param id - The number of the user', '@example id 7')}export function show(id: number, /** All of it. @deprecated @example true */ full: boolean, sid?: string, size = 20) {}
/** @get /shops/{shop} */
export function shop(params: { /** @format uuid */ shop: string }, query: Record<string, string>) {}
/** @put /notes */
export function note(body?: { text: string }) {}
/** @put /fields @fromBody(title, count) */
export function fields(title: string, count?: number) {}
/** @post /avatar */
export function avatar(body: { picture: File; more?: File[] }) {}
/** @provides tenant @fromHeader(tenant='x-tenant') @param tenant - Whose data */
export function tenantOf(tenant: string) { return tenant; }
/** @get /provided @inject(tenant) */
export function provided(tenant: string) {}
/** @get /search @validate(query=Search) */
export function search() {}
/** @get /either @validate(query=Either) */
export function either() {}
/** @post /customers @validate(Customer) */
export function customer() {}
/** @post /shops @validate(Shop) */
export function addShop() {}
/** @post /pay @validate(Payment) */
export function pay() {}
/** @post /maybe @validate(Maybe) */
export function maybe() {}
/** @post /local @validate(Local) */
export function local() { return DONE; }`,
};

let paths, schemas, result;
const parameters = (path: string, method = 'get') => paths[path][method].parameters;
const body = (path: string, method = 'post') => paths[path][method].requestBody;

beforeAll(async () => {
  ({
    paths,
    result,
    components: { schemas },
  } = await generatedDocument(new Project(FILES).install('zod')));
});

test('a first run reads every schema, also beside an import of docroute/http', () => {
  expect(result.problems).toEqual([]);
  expect(schemas.Local.required).toEqual(['near']);
});

test('a typed body has its constraints and its comments', () => {
  expect(body('/users')).toEqual({
    description: 'The new user',
    required: true,
    content: { 'application/json': { schema: ref('NewUser') } },
  });
  expect(schemas.Email).toEqual({ type: 'string', format: 'email' });
  expect(schemas.NewUser).toEqual({
    type: 'object',
    description: 'Somebody who signs up.',
    required: ['email', 'age', 'tags', 'code', 'point', 'scores'],
    properties: {
      email: { ...ref('Email'), description: 'Where we write to.', examples: ['ann@example.com'] },
      age: { type: ['integer', 'null'], minimum: 13 },
      born: { type: 'string', format: 'date-time', deprecated: true },
      theme: { type: 'string', enum: ['light', 'dark'], default: 'light' },
      tags: { type: 'array', items: { type: 'string' }, minItems: 1, uniqueItems: true },
      code: { type: 'string', pattern: expect.stringMatching(/^\^u-/) },
      point: {
        type: 'array',
        prefixItems: [{ type: 'number' }, { type: 'number' }],
        minItems: 1,
        maxItems: 2,
      },
      scores: { type: 'object', additionalProperties: { type: 'number' } },
    },
  });
});

test('the fields of a query and of the headers are parameters', () => {
  expect(parameters('/users', 'post')).toMatchObject([
    {
      name: 'limit',
      in: 'query',
      required: false,
      description: 'How many.',
      schema: { default: 20, maximum: 100 },
    },
    {
      name: 'sort',
      deprecated: true,
      example: 'old',
      schema: { type: 'string', enum: ['new', 'old'] },
    },
    { name: 'range', style: 'deepObject', explode: true },
    { name: 'X-Mode', in: 'header', required: true },
  ]);
  expect(parameters('/shops/{shop}')).toMatchObject([
    { name: 'shop', in: 'path', schema: { type: 'string', format: 'uuid' } },
    { in: 'query', explode: true, schema: { additionalProperties: { type: 'string' } } },
  ]);
});

test("single values have their parameters' comments, and a provider's count too", () => {
  expect(paths['/users/{id}'].get).toMatchObject({
    summary: 'Shows a user.',
    description: 'Shows a user.\n\nIt has a second paragraph.',
    parameters: [
      { name: 'id', in: 'path', description: 'The number of the user', example: 7 },
      { name: 'full', required: true, description: 'All of it.', deprecated: true, example: true },
      { name: 'size', required: false, schema: { type: 'number', default: 20 } },
      { name: 'sid', in: 'cookie', required: false },
    ],
  });
  expect(parameters('/provided')).toMatchObject([
    { name: 'x-tenant', in: 'header', required: true, description: 'Whose data' },
  ]);
});

test('a body may be optional, a few fields, or an upload', () => {
  expect([body('/notes', 'put').required, body('/maybe').required]).toEqual([false, false]);
  expect(body('/fields', 'put').content['application/json'].schema).toEqual({
    type: 'object',
    required: ['title'],
    properties: { title: { type: 'string' }, count: { type: 'number' } },
  });
  const file = { type: 'string', format: 'binary' };
  expect(body('/avatar').content).toEqual({
    'multipart/form-data': {
      schema: {
        type: 'object',
        required: ['picture'],
        properties: { picture: file, more: { type: 'array', items: file } },
      },
    },
  });
  expect(Object.keys(paths['/avatar'].post.responses)).toEqual(['204', '400', '413']);
});

test('a query schema with an id, or a union, lists its parameters', () => {
  const brief = (path) => parameters(path).map(({ name, required }) => `${name} ${required}`);
  expect(brief('/search')).toEqual(['q true', 'size false']);
  expect(brief('/either')).toEqual(['id false', 'by true', 'slug false']);
});

test("a schema's discriminated union has a discriminator too", () => {
  const [card, bank] = [ref('PaymentCard'), ref('Transfer')];
  expect(schemas.Payment).toEqual({
    oneOf: [card, bank],
    discriminator: { propertyName: 'by', mapping: { card: card.$ref, bank: bank.$ref } },
  });
});

test('a schema with an id inside others is one component', () => {
  expect(schemas.Customer.properties).toEqual({
    id: { type: 'string' },
    home: ref('Address'),
    work: ref('Address'),
  });
  expect(schemas.Shop.properties.at).toEqual(ref('Address'));
  expect(schemas.Address).toEqual({
    type: 'object',
    properties: { city: { type: 'string' } },
    required: ['city'],
  });
  expect(JSON.stringify(schemas)).not.toContain('$defs');
});
