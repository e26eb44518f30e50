// Random types and values: our verdicts against the compiler's, and the reader of syntax against the checker.
import fc from 'fast-check';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { answering, bodyRoutes, typedProject } from '../support/typed.js';

const DAY = '2030-01-31';
const SCALARS = ['a', 'b', 'AB', '', 'id-1', 'id-x', DAY, 0, 1, -1, 2.5, true, false, null];
const KEYS = ['a', 'b', 'c'];

/** A type's text, and values that mostly fit it. */
interface Sample {
  type: string;
  values: fc.Arbitrary<unknown>;
}

const leaf = (type: string, ...values: unknown[]): Sample => ({
  type,
  values: fc.constantFrom(...values),
});

const PLAIN = [
  leaf('string', 'a', ''),
  leaf('number', 1, 2.5),
  leaf('boolean', true, false),
  leaf('null', null),
  leaf("'a'", 'a'),
  leaf('-1', -1),
  leaf('true', true),
  leaf('Date', DAY),
  leaf('unknown', 1, [], {}),
  leaf('Mode', 'a', 'b'),
  leaf('Tree', { kids: [] }, { kids: [{ kids: [] }] }),
];
// These take part only where no value is assigned, since no literal is of an enum's type.
const UNASSIGNED = [
  leaf('Level', 0),
  leaf('Level.High', 0),
  leaf("Either<Mode, Tree['kids']>", 'a'),
];
const EXOTIC = [
  leaf('`id-${number}`', 'id-1'),
  leaf('Uppercase<string>', 'AB'),
  leaf('keyof Tree', 'kids'),
  leaf('object', {}, []),
  leaf("Exclude<Mode, 'a'>", 'b'),
];

/*
 * The compiler refuses an object that has no field in common with a type whose fields are all optional,
 * where we strip it. Every object type and every value here has the field `_`, which sets that rule aside.
 */
const PRELUDE = `export type Mode = 'a' | 'b';
export interface Tree { kids: Tree[]; _?: never }
export interface Box<T> { a: T; _?: never }
export type Same<T> = [T, 1?];
export type Either<A, B> = A | { b?: B[]; c: Partial<Box<A>> };
export enum Level { Low = -1, High }
export type Lists<T> = { [Key in keyof T]: Key extends '_' ? never : T[Key][] };
export type Swap<T, Yes> = T extends 'a' | number ? Yes : T;
`;

/** `declare` names a declaration, and returns the name. With `isPlain`, types need no checker and have tags. */
function samples(declare: (text: (name: string) => string) => string, isPlain: boolean) {
  const noisy = (values: fc.Arbitrary<unknown>) =>
    fc.oneof(
      { arbitrary: values, weight: 7 },
      { arbitrary: fc.constantFrom<unknown>(...SCALARS, [], {}), weight: 1 },
    );
  const tagFor = (type: string) =>
    (isPlain &&
      { string: '/** @minLength 1 @default a */ ', number: '/** Some @integer */ ' }[type]) ||
    '';
  const fieldsOf = (inner: fc.Arbitrary<Sample>, keys = KEYS) =>
    fc
      .uniqueArray(fc.tuple(fc.constantFrom(...keys), fc.boolean(), inner), {
        selector: ([key]) => key,
        minLength: 1,
      })
      .map((fields) => ({
        key: fields[0][0],
        type: `{ ${fields.map(([key, optional, { type }]) => `${tagFor(type)}${key}${optional ? '?' : ''}: ${type}; `).join('')}${isPlain ? '' : '_?: never '}}`,
        values: fc.record<Record<string, unknown>>(
          {
            ...Object.fromEntries(fields.map(([key, , { values }]) => [key, noisy(values)])),
            z: fc.constant(1),
          },
          { requiredKeys: fields.flatMap(([key, optional]) => (optional ? [] : key)) },
        ),
      }));
  const merged = (a: Sample, b: Sample) =>
    fc.tuple(a.values, b.values).map((parts) => Object.assign({}, ...parts));

  const level = (depth: number): fc.Arbitrary<Sample> => {
    const leaves = fc.constantFrom(...PLAIN, ...(isPlain ? UNASSIGNED : EXOTIC));
    if (depth === 0) return leaves;
    const inner = level(depth - 1);
    const [object, pair] = [fieldsOf(inner), fc.tuple(inner, inner)];
    const plain: fc.Arbitrary<Sample>[] = [
      leaves,
      object,
      inner.map(({ type, values }) => ({
        type: `(${type})[]`,
        values: fc.array(noisy(values), { maxLength: 2 }),
      })),
      pair.map(([a, b]) => ({
        type: `${a.type} | ${b.type}`,
        values: fc.oneof(a.values, b.values),
      })),
      fc.tuple(object, object).map(([a, b]) => ({
        type: `${a.type} | ${b.type}`,
        values: fc.oneof(a.values, merged(a, b)),
      })),
      inner.map(({ type, values }) => ({
        type: `Record<string, ${type}>`,
        values: fc.dictionary(fc.constantFrom(...KEYS), noisy(values), { noNullPrototype: true }),
      })),
      inner.map(({ type, values }) => ({
        type: declare((name) => `${tagFor(type)}export type ${name} = ${type};`),
        values,
      })),
      fc.tuple(fieldsOf(inner, ['a', 'b']), fieldsOf(inner, ['c'])).map(([parent, own]) => {
        const base = declare((name) => `export interface ${name} ${parent.type}`);
        return {
          type: declare((name) => `export interface ${name} extends ${base} ${own.type}`),
          values: merged(parent, own),
        };
      }),
      object.map(({ type, values }) => ({ type: `Partial<${type}>`, values })),
      pair.map(([a, b]) => ({
        type: `[${a.type}, ${b.type}]`,
        values: fc.tuple(noisy(a.values), b.values),
      })),
      inner.map(({ type, values }) => ({
        type: `{ [key: string]: ${type} }`,
        values: fc.record({ a: noisy(values) }),
      })),
      fc
        .tuple(fieldsOf(inner, ['a', 'b']), fieldsOf(leaves, ['c']))
        .map(([a, b]) => ({ type: `${a.type} & ${b.type}`, values: merged(a, b) })),
      leaves.map(({ type, values }) => ({
        type: `Box<${type}>`,
        values: fc.record({ a: noisy(values) }),
      })),
      object.map(({ type, values, key }) => ({
        type: `Pick<${type}, '${key}'${isPlain ? '' : " | '_'"}>`,
        values,
      })),
      object.map(({ type, values, key }) => ({ type: `Omit<${type}, '${key}'>`, values })),
    ];
    const exotic: fc.Arbitrary<Sample>[] = [
      pair.map(([a, b]) => ({
        type: `[${a.type}, (${b.type})?]`,
        values: fc.oneof(fc.tuple(a.values), fc.tuple(a.values, noisy(b.values))),
      })),
      pair.map(([a, b]) => ({
        type: `[...(${a.type})[], ${b.type}]`,
        values: fc.oneof(fc.tuple(b.values), fc.tuple(noisy(a.values), b.values)),
      })),
      fc.tuple(object, object).map(([a, b]) => ({
        type: `{ kind: 1 } & ${a.type} | { kind: 'b' } & ${b.type}`,
        values: fc.oneof(
          merged(a, leaf('', { kind: 1 })),
          merged(b, leaf('', { kind: 'b' }, { kind: 1 })),
        ),
      })),
      inner.map(({ type, values }) => ({
        type: `Box<${type}>`,
        values: fc.record({ a: noisy(values) }),
      })),
      object.map(({ type, values }) => ({
        type: `Lists<${type}>`,
        values: values.map((value) =>
          Object.fromEntries(Object.entries(value).map(([key, item]) => [key, [item]])),
        ),
      })),
      pair.map(([a, b]) => ({
        type: `Swap<${a.type}, ${b.type}>`,
        values: fc.oneof(a.values, b.values),
      })),
    ];
    return fc.oneof(...plain, ...(isPlain ? [] : exotic));
  };
  return level(2).map(({ type, values }) => ({ type, values: noisy(values) }));
}

function generate(seed: number, count: number, isPlain: boolean) {
  const declarations: string[] = [];
  const declare = (text: (name: string) => string) => {
    const name = `N${declarations.length}`;
    declarations.push(text(name));
    return name;
  };
  const made = fc.sample(samples(declare, isPlain), { seed, numRuns: count });
  const roots = made.map(({ type }, index) => `export type T${index} = ${type};`);
  return {
    made: made.map(({ type, values }, index) => ({
      type,
      values: fc.sample(values, { seed: seed + index, numRuns: 12 }),
    })),
    models: `${isPlain ? PRELUDE.replaceAll('; _?: never', '') : PRELUDE}${[...declarations, ...roots].join('\n')}\n`,
  };
}

function projectFor(models: string, types: string[]) {
  return typedProject({
    'src/models.ts': models,
    'src/controllers/a.ts': `import type * as m from '../models.js';\n${bodyRoutes(types)}`,
    'tsconfig.json': { compilerOptions: { lib: ['ES2022'], types: [] } },
  });
}

/** The narrowest type of a value. A day is both text and a Date, as it is to a request. */
function typeOfValue(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(typeOfValue)}]`;
  if (typeof value !== 'object' || value === null)
    return value === DAY ? `Day` : JSON.stringify(value);
  return `{ ${Object.entries(value)
    .map(([key, item]) => `${key}: ${typeOfValue(item)}; `)
    .join('')}_?: never }`;
}

const SEED = Number(process.env.SEED ?? 14);

test('a body is accepted exactly when the compiler would assign it to the type', async () => {
  const { made, models } = generate(SEED, 150, false);
  const project = projectFor(
    models,
    made.map((_, index) => `m.T${index}`),
  );
  const { ask } = await answering(project, { cache: false });

  // To the compiler a Date is an object, so a day is one only where the type has a Date.
  const cases = made.flatMap(({ type, values }, index) =>
    values.map((value) => ({ type, value, index })),
  );
  const questions = cases.map(
    ({ value, index }, at) =>
      `type Q${at} = [${typeOfValue(value)}] extends [T${index}] ? true : false;`,
  );
  project.write({
    'oracle.ts': `${models}type Day = '${DAY}';\ntype Date = Day;\n${questions.join('\n')}`,
  });
  const program = ts.createProgram([project.path('oracle.ts')], {
    strict: true,
    exactOptionalPropertyTypes: true,
    lib: ['lib.es5.d.ts'],
    types: [],
  });
  const checker = program.getTypeChecker();
  const verdicts = program
    .getSourceFile(project.path('oracle.ts'))
    .statements.slice(-cases.length)
    .map((statement) => checker.typeToString(checker.getTypeAtLocation(statement)) === 'true');

  const disagreements = [];
  for (const [at, { type, value, index }] of cases.entries()) {
    const ours = await ask(`/${index}`, value);
    // Assignment overlooks a bad field that only another member of a union declares. An object
    // literal does not, and unions.test.ts holds us to that.
    const isStricter = verdicts[at] && type.includes('} | {') && /^[a-c][\w.]*: must /.test(ours);
    if (Array.isArray(ours) !== verdicts[at] && !isStricter)
      disagreements.push(
        `${JSON.stringify(value)} as ${type}: ${Array.isArray(ours) ? 'accepted' : ours}`,
      );
  }
  expect(disagreements.slice(0, 5)).toEqual([]);
  const share = verdicts.filter(Boolean).length / verdicts.length;
  expect(Math.min(share, 1 - share)).toBeGreaterThan(0.15);
});

test('what is read from syntax alone is what the checker reads', async () => {
  const { made, models } = generate(SEED + 1, 150, true);
  const validatorsFor = async (spell: (name: string) => string) => {
    const project = projectFor(
      models,
      made.map((_, index) => spell(`m.T${index}`)),
    );
    // The checker is driven from a thread.
    let usedChecker = false;
    const onWorker = () => void (usedChecker = true);
    process.on('worker', onWorker);
    await project.generate().finally(() => process.off('worker', onWorker));
    return {
      usedChecker,
      blocks: project
        .read('src/routes/docroute/types.ts')
        .trim()
        .split('\n\n')
        .filter((block) => /^export const (?!Same)/.test(block))
        .sort(),
    };
  };
  const [written, checked] = [
    await validatorsFor((name) => `[${name}]`),
    await validatorsFor((name) => `m.Same<${name}>`),
  ];
  expect([written.usedChecker, checked.usedChecker]).toEqual([false, true]);
  expect(written.blocks.length).toBeGreaterThan(made.length);
  expect(written.blocks).toEqual(checked.blocks);
});
