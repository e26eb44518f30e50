// Random result types, statuses and values with extra fields: what is sent against the document.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { generatedDocument, misfitsIn } from '../support/openapi.js';
import { doc } from '../support/project.js';
import { projectWithKit, serve } from '../support/serve.js';

/** A value as the handler writes it, with fields that its type lacks, and what has to be sent of it. */
interface Value {
  code: string;
  sent: unknown;
}

/** A type's text, and values of it. */
interface Sample {
  type: string;
  values: fc.Arbitrary<Value>;
}

const leaf = (type: string, code: string, sent: unknown): Sample => ({
  type,
  values: fc.constant({ code, sent }),
});

const SECRETS = ["secret: 'x'", 'secret: { id: 1 }', "secret: 'x', token: [1]"];

const TEXT = leaf('string', "'a'", 'a');
const UNKNOWN = leaf('unknown', '{ any: [1] }', { any: [1] });

const LEAVES = [
  TEXT,
  leaf('number', '2.5', 2.5),
  leaf('boolean', 'true', true),
  leaf('string | null', 'null', null),
  leaf('bigint', '2n ** 60n', '1152921504606846976'),
  leaf('Date', 'new Date(0)', '1970-01-01T00:00:00.000Z'),
  UNKNOWN,
  leaf("Omit<Model, 'secret'>", 'new Model()', { id: 1 }),
  leaf('Tree', "{ kids: [{ kids: [], secret: 'x' }] }", { kids: [{ kids: [] }] }),
];

const DECLARATIONS = `class Model { id = 1; secret = 'x'; toJSON() { return { id: this.id, secret: this.secret }; } }
interface Tree { kids: Tree[] }`;

type Field = [name: string, sample: Sample, isOptional: boolean];

function objectOf(fields: Field[]): Sample {
  const given = fields.map(([, { values }, isOptional]) =>
    isOptional ? fc.option(values) : values,
  );
  return {
    type: `{ ${fields.map(([name, { type }, isOptional]) => `${name}${isOptional ? '?' : ''}: ${type}`).join('; ')} }`,
    values: fc
      .tuple(fc.tuple(...given), fc.constantFrom(...SECRETS), fc.boolean())
      .map(([values, secret, isWrapped]) => {
        const present = values.flatMap((value, at) =>
          value ? [{ name: fields[at][0], ...value }] : [],
        );
        const code = `{ ${present.map(({ name, code }) => `${name}: ${code}, `).join('')}${secret} }`;
        return {
          code: isWrapped ? `{ toJSON: () => (${code}) }` : code,
          sent: Object.fromEntries(present.map(({ name, sent }) => [name, sent])),
        };
      }),
  };
}

const listOf = ({ type, values }: Sample): Sample => ({
  type: `(${type})[]`,
  values: fc.array(values, { maxLength: 2 }).map((items) => ({
    code: `[${items.map(({ code }) => code).join(', ')}]`,
    sent: items.map(({ sent }) => sent),
  })),
});

const recordOf = ({ type, values }: Sample): Sample => ({
  type: `Record<string, ${type}>`,
  values: values.map(({ code, sent }) => ({ code: `{ key: ${code} }`, sent: { key: sent } })),
});

const unionOf = (...members: Sample[]): Sample => ({
  type: members.map(({ type }) => type).join(' | '),
  values: fc.oneof(...members.map(({ values }) => values)),
});

const required = (name: string, type: string, code: string, sent: unknown): Field => [
  name,
  leaf(type, code, sent),
  false,
];
const tag = (text: string) => required('kind', `'${text}'`, `'${text}'`, text);
const nested = (field: Field): Field => ['meta', objectOf([field]), false];
const ID = required('id', 'number', '1', 1);

/** A member that declares the field which is a secret of the other. */
const withSecret = (field: Field): Sample => {
  const [name, { type, values }] = field;
  return {
    type: `{ ${name}: ${type}; secret: string }`,
    values: values.map(({ code, sent }) => ({
      code: `{ ${name}: ${code}, secret: 'x', token: 1 }`,
      sent: { [name]: sent, secret: 'x' },
    })),
  };
};

const { data } = fc.letrec<{ any: Sample; data: Sample; fields: Field[] }>((tie) => ({
  any: fc.oneof({ maxDepth: 2, depthIdentifier: 'type' }, fc.constantFrom(...LEAVES), tie('data')),
  fields: fc.uniqueArray(fc.tuple(fc.constantFrom('a', 'b', 'c'), tie('any'), fc.boolean()), {
    minLength: 1,
    selector: ([name]) => name,
    maxLength: 3,
  }),
  data: fc.oneof(
    tie('fields').map((fields) => objectOf(fields)),
    tie('any').map(listOf),
    tie('any').map(recordOf),
    // Unions whose members are told apart by a tag, a nested tag, a required field, or a record's values.
    tie('fields').map((fields) => unionOf(objectOf([tag('a'), ...fields]), withSecret(tag('b')))),
    tie('fields').map((fields) =>
      unionOf(withSecret(nested(tag('b'))), objectOf([nested(tag('a')), ...fields])),
    ),
    tie('fields').map((fields) =>
      unionOf(objectOf([ID, ...fields]), withSecret(required('level', 'number', '1', 1))),
    ),
    fc
      .tuple(tie('fields'), fc.constantFrom(TEXT, UNKNOWN))
      .map(([fields, item]) => unionOf(recordOf(item), objectOf([ID, ...fields]))),
    tie('fields').map((fields) =>
      unionOf(objectOf([ID, ...fields]), leaf('Record<string, never>', '{}', {})),
    ),
  ),
}));

/** One way to answer. With `isTagged`, the result's type says nothing, and a `@response` tag has the type. */
const answers = fc
  .uniqueArray(
    fc.record({
      status: fc.constantFrom(200, 201, 404, 422),
      sample: data,
      isTagged: fc.boolean(),
    }),
    {
      minLength: 1,
      maxLength: 3,
      selector: ({ status }) => status,
    },
  )
  .chain((all) =>
    fc.tuple(
      ...all.map((each) =>
        fc
          .array(each.sample.values, { minLength: 3, maxLength: 3 })
          .map((values) => ({ ...each, values })),
      ),
    ),
  );

/** Closes every object of a schema, so that a field which the document does not list is a misfit. */
function closed(document: object) {
  return JSON.parse(JSON.stringify(document), (_key, schema) =>
    schema?.type && [schema.type].flat().includes('object')
      ? { additionalProperties: false, ...schema }
      : schema,
  );
}

test('whatever is sent fits the document, has no undeclared field, and has lost no declared one', async () => {
  const routes = fc.sample(answers, { seed: 26, numRuns: 80 });
  const handlers = routes.map((route, at) => {
    const tags = route.flatMap(({ status, sample, isTagged }) =>
      isTagged ? `@response ${status} {${sample.type}}` : [],
    );
    const types = route.map(
      ({ status, sample, isTagged }) => `Reply<${isTagged ? 'unknown' : sample.type}, ${status}>`,
    );
    const replies = route.flatMap(({ status, values }) =>
      values.map(({ code }) => `reply(${code}, { status: ${status} })`),
    );
    return `${doc(`@get /${at}/{which}`, ...tags)}export function h${at}(which: number): ${types.join(' | ')} {
      return [${replies.join(', ')}][which] as never;
    }`;
  });
  const project = projectWithKit('fastify', {
    'src/controllers/a.ts': `import { reply, type Reply } from '../routes/docroute/http.js';
    ${DECLARATIONS}
    ${handlers.join('\n')}`,
  });
  const { result, ...document } = await generatedDocument(project, { trimResults: true });
  expect(result.problems).toEqual([]);
  const strict = closed(document);
  const misfitOf = misfitsIn(strict);
  const send = await serve(project.transpile());

  for (const [at, route] of routes.entries()) {
    const cases = route.flatMap(({ values, ...answer }) =>
      values.map((value) => ({ ...answer, ...value })),
    );
    for (const [which, { status, sample, code, sent }] of cases.entries()) {
      const answer = await send(`GET /${at}/${which}`);
      const label = `${code} as ${sample.type}`;
      expect([answer.status, answer.json], label).toEqual([status, sent]);
      expect(misfitOf(strict.paths[`/${at}/{which}`].get, answer), label).toBeUndefined();
    }
  }
});
