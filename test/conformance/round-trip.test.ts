// A value that is serialized as the document says reaches the handler equal, however the handler asks for it.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TARGETS } from '../support/project.js';
import { projectWithKit, serve } from '../support/serve.js';

/** A type as TypeScript and as zod spell it, and its values. */
interface Kind {
  ts: string;
  zod: string;
  values: fc.Arbitrary<unknown>;
}

const text = fc.string({ minLength: 1, unit: fc.constantFrom(...'ab1 ,&=+%[]{}"/?#é😀') });
const SCALARS: Kind[] = [
  { ts: 'string', zod: 'z.string()', values: text },
  { ts: 'number', zod: 'z.number()', values: fc.integer().map((n) => n / 4) },
  { ts: 'boolean', zod: 'z.boolean()', values: fc.boolean() },
  { ts: "'a' | 'b'", zod: "z.enum(['a', 'b'])", values: fc.constantFrom('a', 'b') },
];

// Text has no spelling for an empty list or an empty object.
const listOf = ({ ts, zod, values }: Kind): Kind => ({
  ts: `(${ts})[]`,
  zod: `z.array(${zod})`,
  values: fc.array(values, { minLength: 1, maxLength: 3 }),
});
const recordOf = ({ ts, zod, values }: Kind): Kind => ({
  ts: `Record<string, ${ts}>`,
  zod: `z.record(z.string(), ${zod})`,
  values: fc.dictionary(fc.constantFrom('0', '1', '7', 'key', 'é'), values, {
    minKeys: 1,
    noNullPrototype: true,
  }),
});
const objectOf = ([a, b]: Kind[]): Kind => ({
  ts: `{ a: ${a.ts}; b?: ${b.ts} }`,
  zod: `z.object({ a: ${a.zod}, b: ${b.zod}.optional() })`,
  values: fc.record({ a: a.values, b: b.values }, { requiredKeys: ['a'], noNullPrototype: true }),
});

const scalar = fc.constantFrom(...SCALARS);
const flat = fc.oneof(scalar, scalar.map(listOf));
const object = fc.tuple(flat, flat).map(objectOf);
const field = fc.oneof(
  flat,
  object,
  flat.map(recordOf),
  object.map(listOf),
  fc.tuple(object, flat).map(objectOf),
);
const CASES = fc
  .sample(fc.tuple(field, field, flat), { numRuns: 14, seed: 25 })
  .map(([a, b, inPath]) => ({
    a,
    b,
    inPath,
    whole: objectOf([a, b]),
  }));

const SOURCE = `import { z } from 'zod';
${CASES.map(
  ({ a, b, whole, inPath }, at) => `
export const Whole${at} = ${whole.zod};
export const Path${at} = z.object({ a: ${inPath.zod} });
/** @get /${at}/query/type */ export const a${at} = (query: ${whole.ts}) => query;
/** @get /${at}/query/schema @validate(query=Whole${at}) */ export const b${at} = (query) => query;
/** @get /${at}/query/tag @fromQuery(all='*') */ export const c${at} = (all: ${whole.ts}) => all;
/** @post /${at}/body/type */ export const d${at} = (body: ${whole.ts}) => body;
/** @post /${at}/body/schema @validate(body=Whole${at}) */ export const e${at} = (body) => body;
/** @post /${at}/body/tag @fromBody(a, b) */ export const f${at} = (a: ${a.ts}, b?: ${b.ts}) => ({ a, b });
/** @get /${at}/path/type/{a} */ export const g${at} = (params: { a: ${inPath.ts} }) => params;
/** @get /${at}/path/schema/{a} @validate(params=Path${at}) */ export const h${at} = (params) => params;
/** @get /${at}/path/tag/{a} @fromRoute(a) */ export const i${at} = (a: ${inPath.ts}) => ({ a });`,
).join('')}`;

/** The styles `form` and `deepObject`, exploded. */
function pairsOf(key: string, value: unknown): [string, string][] {
  if (typeof value !== 'object') return [[key, String(value)]];
  const isPlainList = Array.isArray(value) && typeof value[0] !== 'object';
  return Object.entries(value!).flatMap(([name, inner]) =>
    pairsOf(isPlainList ? key : key ? `${key}[${name}]` : name, inner),
  );
}

/** OpenAPI's default: a part for each field or item, in which an object is JSON. */
function multipartOf(value: object): FormData {
  const form = new FormData();
  for (const [name, field] of Object.entries(value))
    for (const item of [field].flat())
      form.append(name, typeof item === 'object' ? JSON.stringify(item) : String(item));
  return form;
}

test.each(TARGETS)('on %s, through a type, a schema and a tag alike', async (target) => {
  const project = projectWithKit(target, { 'src/controllers/a.ts': SOURCE }).install('zod');
  await project.generate();
  const { origin } = await serve(project.transpile(), {}, { noBodyParser: true });
  for (const [at, { whole, inPath }] of CASES.entries()) {
    for (const [value, a] of fc.sample(fc.tuple(whole.values, inPath.values), {
      numRuns: 3,
      seed: at,
    })) {
      const pairs = new URLSearchParams(pairsOf('', value));
      const json = new Blob([JSON.stringify(value)], { type: 'application/json' });
      const segment = [a]
        .flat()
        .map((item) => encodeURIComponent(String(item)))
        .join();
      for (const way of ['type', 'schema', 'tag']) {
        const requests: [string, unknown, RequestInit?][] = [
          [`query/${way}?${pairs}`, value],
          [`path/${way}/${segment}`, { a }],
          ...[json, pairs, multipartOf(value as object)].map(
            (body): [string, unknown, RequestInit] => [
              `body/${way}`,
              value,
              { method: 'POST', body },
            ],
          ),
        ];
        for (const [path, expected, init] of requests) {
          const answer = await (await fetch(`${origin}/${at}/${path}`, init)).json();
          expect(answer, `${whole.ts} ${path} ${init?.body}`).toEqual(expected);
        }
      }
    }
  }
});
