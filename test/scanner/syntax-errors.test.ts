import { expect, test } from 'vitest';
import { parseSource } from '../../src/scanner/parsing/parse.js';

test("a syntax error ends with one full stop, also where the parser's words have their own", () => {
  const text = '/** @get /a */\nexport const case = () => 1;\n';
  const { problems } = parseSource({ file: 'a.js', text, lossy: false });
  expect(problems[0]?.message).toMatch(/^Syntax error: .*reserved word.*\w\.$/);
});
