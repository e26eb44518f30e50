import openapiTypes, { astToString } from 'openapi-typescript';
import { beforeAll, expect, test } from 'vitest';
import { generatedDocument, misfitsIn, ref } from '../support/openapi.js';
import { Project } from '../support/project.js';

const FILES = {
  'src/schemas.ts': `import { z } from 'zod';
const Range = z.object({ from: z.coerce.date() }).meta({ id: 'Range' });
export const FindPetsParams = z.object({
  born: Range.nullable(),
  sort: z.array(z.object({ by: z.string() })),
  either: z.union([z.object({ a: z.string() }), z.object({ b: z.string() })]),
  tags: z.array(z.string()),
});
export const Visit = z.object({ at: z.coerce.date().describe('When'), chip: z.coerce.bigint(), data: z.json() });
export const Scan = z.object({ image: z.instanceof(File) });`,
  'src/controllers/a.ts': `import type { z } from 'zod';
import { FindPetsParams, Scan, Visit } from '../schemas.js';
/** What a column holds. */
type JsonValue = string | number | boolean | JsonObject | JsonArray | null;
type JsonObject = { [Key in string]?: JsonValue };
interface JsonArray extends Array<JsonValue> {}
type Present = string | number | boolean | (Present | null)[] | { [key: string]: Present | null };
type Words = string | { [key: string]: Words };
interface Odd {
  one: { a: string; b?: never } | { b: string; a?: never };
  row: [string, ...number[], boolean];
}
interface Sort { by: string }
const issues = { $inferSelect: { id: 1, title: '' } };
type Issue = typeof issues.$inferSelect;
/** @get /pets @validate(query=FindPetsParams) */
export function findPets() {}
/** @get /typed */
export function typed(query: { sort: Sort[]; first?: Sort | null; tags: string[] }) {}
/** @get /many/{ids} */
export function many(ids: number[]) {}
/** @post /visits @validate(Visit) */
export function visit() {}
/** @post /scans @validate(Scan) */
export function scan(body: z.infer<typeof Scan>) {}
/** @put /json */
export function json(body: { any: JsonValue; some: Present; words: Words }): JsonObject { return {}; }
/** @put /odd */
export function odd(body: Odd) {}
/** @get /token @fromHeader(authorization, accept, etag) */
export function token(authorization: string, accept: string, etag: string) {}
/** @get /maybe */
export function maybe(headers: { Authorization?: string }) {}
/** @get /issue */
export async function issue(): Promise<Issue> { return issues.$inferSelect; }
/** @get /issues */
export async function all(): Promise<Issue[]> { return []; }`,
};

const project = new Project(FILES).install('zod');
let paths, schemas, securitySchemes;
const stylesOf = (path: string) =>
  Object.fromEntries(paths[path].get.parameters.map(({ name, style }) => [name, style]));

beforeAll(async () => {
  ({
    paths,
    components: { schemas, securitySchemes },
  } = await generatedDocument(project, { trimResults: true }));
});

test("openapi-typescript's types for the document compile", async () => {
  project.write({ 'src/api.ts': astToString(await openapiTypes(project.read('openapi.json'))) });
  const lenient = ['--noUnusedLocals', 'false', '--noUnusedParameters', 'false'];
  expect(await project.tsc(...lenient)).toMatchObject({ status: 0, stdout: '' });
});

test('every component is referred to', () => {
  const text = JSON.stringify([paths, schemas]);
  expect(Object.keys(schemas).filter((name) => !text.includes(`"${ref(name).$ref}"`))).toEqual([]);
  expect(schemas).toHaveProperty('Range');
  expect(schemas).not.toHaveProperty('FindPetsParams');
});

test('a type that spells out all of JSON is any value', () => {
  expect(schemas).toMatchObject({ JsonObject: { additionalProperties: ref('JsonValue') } });
  expect(schemas.JsonValue).toEqual({ description: 'What a column holds.' });
  expect(schemas.Present).toEqual({ not: { type: 'null' } });
  expect(schemas.VisitPart1).toEqual({});
  expect(schemas.Words.anyOf).toHaveLength(2);
});

test("a schema's dates, bigints and files are described as they are sent", () => {
  expect(schemas.Visit.properties).toMatchObject({
    at: { type: 'string', format: 'date-time', description: 'When' },
    chip: { type: ['integer', 'string'] },
  });
  expect(schemas.Scan.properties.image).toEqual({ type: 'string', format: 'binary' });
  expect(Object.keys(paths['/scans'].post.requestBody.content)).toEqual(['multipart/form-data']);
});

test('an object in a query is a deepObject, which no list may be', () => {
  const deep = 'deepObject';
  expect(stylesOf('/pets')).toEqual({ born: deep, either: deep });
  expect(stylesOf('/typed')).toEqual({ first: deep });
  expect(stylesOf('/many/{ids}')).toEqual({ ids: undefined });
});

test('an Authorization header is a security scheme, and no parameter', () => {
  expect(securitySchemes).toEqual({
    authorization: { type: 'apiKey', in: 'header', name: 'Authorization' },
  });
  expect(Object.keys(stylesOf('/token'))).toEqual(['etag']);
  expect(paths['/token'].get.security).toEqual([{ authorization: [] }]);
  expect(paths['/maybe'].get.security).toEqual([{ authorization: [] }, {}]);
  expect(paths['/issue'].get.security).toBeUndefined();
});

test("a field that may not be there, and a tuple's tail, are described", () => {
  const misfitOf = misfitsIn({ components: { schemas } });
  const { content } = paths['/odd'].put.requestBody;
  const headers = { 'content-type': 'application/json' };
  const fits = (one: object, row: unknown[]) =>
    !misfitOf(
      { responses: { 200: { content } } },
      { status: 200, headers, text: JSON.stringify({ one, row }) },
    );
  expect(fits({ a: '' }, ['', 1, 2, true])).toBe(true);
  expect(fits({ a: '', b: '' }, ['', true])).toBe(false);
  expect(fits({ b: '' }, ['', 1, 2])).toBe(false);
  expect(schemas.OddRowRest.description).toBe(
    'The last item has the last of these types, and the others have the first.',
  );
});

test('a row type that is named by an alias is one component, and is trimmed in one place', () => {
  const schemaAt = (path: string) =>
    paths[path].get.responses[200].content['application/json'].schema;
  expect([schemaAt('/issue'), schemaAt('/issues').items]).toEqual([ref('Issue'), ref('Issue')]);
  expect(project.read('src/routes/docroute/results.ts').match(/title/g)).toHaveLength(1);
});
