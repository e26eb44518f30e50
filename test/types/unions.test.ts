// Random unions of objects: our verdict against the compiler's on a fresh object literal.
import fc from 'fast-check';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { answering, bodyRoutes, typedProject } from '../support/typed.js';

const SEED = Number(process.env.SEED ?? 3);
const KEYS = ['a', 'b', 'c'];

interface Sample {
  type: string;
  values: fc.Arbitrary<unknown>;
}

const leaves = fc.constantFrom<Sample>(
  ...Object.entries({
    string: 's',
    number: 5,
    "'x'": 'x',
    "'y'": 'y',
    1: 1,
    boolean: true,
    null: null,
  }).map(([type, value]) => ({ type, values: fc.constant(value) })),
);

/** The field `_`, in every type and value, sets aside the rule that refuses a value with no field in common. */
function objects(inner: fc.Arbitrary<Sample>): fc.Arbitrary<Sample> {
  const field = fc.tuple(fc.constantFrom(...KEYS), fc.boolean(), inner);
  return fc
    .uniqueArray(field, { selector: ([key]) => key, minLength: 1, maxLength: 2 })
    .map((fields) => ({
      type: `{ ${fields.map(([key, optional, { type }]) => `${key}${optional ? '?' : ''}: ${type}; `).join('')}_: number }`,
      values: fc.record(
        {
          ...Object.fromEntries(fields.map(([key, , { values }]) => [key, values])),
          _: fc.constant(0),
        },
        { noNullPrototype: true },
      ),
    }));
}

/** A value has the fields of one or two members, and at times one more. */
function unions(inner: fc.Arbitrary<Sample>): fc.Arbitrary<Sample> {
  return fc.array(objects(inner), { minLength: 2, maxLength: 3 }).map((members) => {
    const own = fc.oneof(...members.map(({ values }) => values));
    const stray = fc.dictionary(
      fc.constantFrom(...KEYS),
      leaves.chain(({ values }) => values),
      { maxKeys: 1 },
    );
    return {
      type: members.map(({ type }) => type).join(' | '),
      values: fc.tuple(fc.oneof(own, stray), own).map((parts) => Object.assign({}, ...parts)),
    };
  });
}

const made = fc.sample(
  fc.oneof(unions(leaves), unions(fc.oneof(leaves, objects(leaves), unions(leaves)))),
  { seed: SEED, numRuns: 120 },
);
const cases = made.flatMap(({ type, values }, index) =>
  fc.sample(values, { seed: SEED + index, numRuns: 12 }).map((value) => ({ type, value, index })),
);

test('a union takes what the compiler takes, and loses no field of it', async () => {
  const project = typedProject({
    'src/controllers/a.ts': bodyRoutes(made.map(({ type }) => type)),
  });
  const lines = cases.map(
    ({ type, value }, at) => `const v${at}: ${type} = ${JSON.stringify(value)};`,
  );
  project.write({ 'oracle.ts': lines.join('\n') });
  const program = ts.createProgram([project.path('oracle.ts')], {
    strict: true,
    lib: ['lib.es5.d.ts'],
    types: [],
  });
  const oracle = program.getSourceFile(project.path('oracle.ts'));
  const refused = new Set(
    program
      .getSemanticDiagnostics(oracle)
      .map(({ start }) => oracle.getLineAndCharacterOfPosition(start).line),
  );

  // The compiler refuses a field that no member declares, as `reject` does.
  const { ask } = await answering(project, { unknownFields: 'reject' });
  const disagreements = [];
  for (const [at, { value, index }] of cases.entries()) {
    const ours = await ask(`/${index}`, value);
    if (Array.isArray(ours) === refused.has(at))
      disagreements.push(`${lines[at]} ${JSON.stringify(ours)}`);
    else if (Array.isArray(ours)) expect(ours).toEqual([value]);
  }
  expect(disagreements.slice(0, 5)).toEqual([]);
  expect(Math.min(refused.size, cases.length - refused.size)).toBeGreaterThan(cases.length / 10);
});
