import { describe, expect, test } from 'vitest';
import { doc, scanned } from '../../support/project.js';

describe('parameters that cannot be bound', () => {
  test.each([
    ['@get /{id}', 'id, other', /"other"/],
    ['@get /{id}', 'idd: number', /"id"/],
    ['@get /{id}', 'id, { a }', /destructured/],
    ['@get /{id}', 'id: { day: number }', /cannot be converted/],
    ['@get / @fromQuery(pgae)', 'page = 1', /"page"/],
    ['@get /{id} @model(id)', 'id', /@bind/],
    ['@get /{id}, /all', 'id: number', /optional/],
    ['@get / @transform(auth)', 'req, res', /answers for itself/],
    ['@get / @validate(body=Gone)', 'req, res', /Gone/],
  ])('%s with (%s)', async (tags, parameters, text) => {
    const { problems } = await scanned(`/** ${tags} */\nexport function a(${parameters}) {}`);
    expect(problems[0].severity).toBe('error');
    expect(problems.map(({ message, hint }) => `${message} ${hint}`).join()).toMatch(text);
  });

  test.each([
    [
      "/** @typedef {'a'|'b'} K */\n\n/** @get /{k} @param {K} k */\nexport function a(k) {}",
      "a(await fromRoute(req, 'k', oneOf('a', 'b')))",
    ],
    [
      "const K = ['a', 'b'] as const;\n/** @get /{k} */\nexport function a(k: (typeof K)[number]) {}",
      "a(await fromRoute(req, 'k', oneOf('a', 'b')))",
    ],
    [
      '/** @get /{request}/{id} */\nexport function a(request: string, _id: number) {}',
      "all(fromRoute(req, 'request', aString), fromRoute(req, 'id', aNumber))",
    ],
    [
      '/** @bind id */\nexport function find(id) {}\n/** @get /{id} @model(id) */\nexport function a() {}',
      'await loadId(req);\n    return a();',
    ],
    [
      'abstract class B {\n/** @get / @fromQuery(q) */\nx(q) {} }\nexport class A extends B { x() {} }',
      '(await a(req)).x()',
    ],
  ])('but %j can', async (source, expected) => {
    const { project } = await scanned(source);
    await project.generate();
    expect(project.read('src/routes/app.ts')).toContain(expected);
  });

  test('JSDoc types and enums convert too', async () => {
    const source = `enum Kind { A = 'a', B = 'b' }\n${doc('@get /{id}', '@fromQuery tags, kind', '@param {number} id', '@param {string[]} [tags]')}export function a(id, tags, kind: Kind) {}`;
    const { project } = await scanned(source);
    await project.generate();
    expect(project.read('src/routes/app.ts').match(/from\w+\(req.*\)/g)).toEqual([
      "fromRoute(req, 'id', aNumber)",
      "fromQuery(req, 'tags', optional(listOf(aString)))",
      "fromQuery(req, 'kind', oneOf('a', 'b'))",
    ]);
  });
});
