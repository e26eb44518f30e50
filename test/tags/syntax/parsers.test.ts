import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseHost, parsePath } from '../../../src/model/path/syntax.js';
import { InputError } from '../../../src/base/errors.js';
import { readComment } from '../../../src/tags/syntax/comment.js';
import { parseSuffixes } from '../../../src/tags/syntax/code.js';
import { splitList } from '../../../src/tags/syntax/lists.js';
import { TagRegistry } from '../../../src/tags/registry.js';
import { Project } from '../../support/project.js';
import { seed, soup, SYNTAX } from '../../support/soup.js';

describe('parsers never crash', () => {
  const onlyRefuses = (parse: (text: string) => unknown) => (text: string) => {
    try {
      parse(text);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  };
  test.each([
    ['paths', parsePath],
    ['hosts', parseHost],
    ['lists', splitList],
    ['literals', (text: string) => parseSuffixes(`(${text}`)],
  ])('%s', (_name, parse) =>
    fc.assert(fc.property(soup(SYNTAX), onlyRefuses(parse)), { seed, numRuns: 20_000 }),
  );

  const registry = new TagRegistry();
  const tagged = fc
    .array(
      fc.tuple(
        fc.constantFrom(...[...registry].map(({ name }) => `@${name}`), '@example', '```'),
        soup(SYNTAX, 8),
      ),
      { maxLength: 3 },
    )
    .map((tags) => tags.map((tag) => tag.join('')).join(' '));

  test('comments', () => {
    const read = (text: string) =>
      void readComment(
        { text, line: 1, columns: [] },
        { kind: 'function', name: 'a', file: 'a.ts' },
        registry,
      );
    fc.assert(fc.property(tagged, read), { seed, numRuns: 20_000 });
  });

  test('whole runs: every fault is reported as bad input', async () => {
    const comment = (text: string) => `/** ${text.replaceAll('*/', '* /')} */`;
    const sources = fc
      .sample(fc.tuple(tagged, tagged), { seed, numRuns: 1500 })
      .map(([onClass, onMethod], index) => [
        `src/controllers/c${index}.ts`,
        `${comment(onClass)}\nexport class C {\n${comment(`@get /c${index}/{id}\n${onMethod}`)}\nshow(id) {} }`,
      ]);
    const { problems } = await new Project(Object.fromEntries(sources)).attempt({ cache: false });
    expect(problems.length).toBeGreaterThan(1000);
    expect(
      problems.filter(({ code, line, hint }) => code === 'tag-failed' || !line || !hint),
    ).toEqual([]);
  });
});
