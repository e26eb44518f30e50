// The extension's grammar inside TypeScript's, run by VS Code's own tokenizer.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { grammarOf } from '../../../editors/vscode/grammar.js';
import { doc, docroute } from '../../support/project.js';
import { installVSCode, loadTool, VSCODE } from '../support/editors/programs.js';

interface Token {
  startIndex: number;
  endIndex: number;
  scopes: string[];
}

let grammar: {
  tokenizeLine(line: string, stack: unknown): { tokens: Token[]; ruleStack: unknown };
};

beforeAll(async () => {
  await installVSCode();
  const oniguruma = loadTool('vscode-oniguruma');
  await oniguruma.loadWASM(readFileSync(loadTool.resolve('vscode-oniguruma/release/onig.wasm')));
  const tags = grammarOf([...new docroute.TagRegistry()]);
  const typescript = join(
    VSCODE,
    'extensions/typescript-basics/syntaxes/TypeScript.tmLanguage.json',
  );
  grammar = await new (loadTool('vscode-textmate').Registry)({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope: string) => (scope === 'source.ts' ? loadTool(typescript) : tags),
    getInjections: () => [tags.scopeName],
  }).loadGrammar('source.ts');
}, 1_200_000);

/** The pieces that the extension colours, each as `scope:text`. The code after the comment must be code. */
function coloured(comment: string) {
  let stack: unknown = null;
  const tokens = `${comment}\nconst`.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    return tokens.map((token) => ({
      ...token,
      text: line.slice(token.startIndex, token.endIndex),
    }));
  });
  expect(tokens.at(-1)!.scopes.join(' ')).not.toMatch(/comment|docroute/);
  return tokens
    .map(({ scopes, text }) => `${/^(?!meta)(\w+).*docroute$/.exec(scopes.at(-1)!)?.[1]}:${text}`)
    .filter((piece) => !piece.startsWith('undefined'))
    .join(' ');
}

test.each([
  ['/** @get /users/{id} shows one */', 'string:/users/{ variable:id string:}'],
  ['/** @get /a*/', 'string:/a'],
  ['/** Lists. @GET /:id @middleware auth */', 'string:/: variable:id variable:auth'],
  ['/** @get @head */', ''],
  ['/** @route GET|POST /a, /b */', 'variable:GET keyword:| variable:POST string:/a string:/b'],
  ['/** @post / status=201 */', 'string:/ entity:status keyword:= constant:201'],
  ["/** @put('/a', name='b') prose */", "string:'/a' entity:name keyword:= string:'b'"],
  ['/** @prefix{users} prose */', 'variable:users'],
  ['/** @role(admin) */', 'variable:admin'],
  ['/** @group /posts */', 'string:/posts'],
  [
    '/** @middleware allow(Role.Admin), {@link b} */',
    'variable:allow variable:Role.Admin variable:b',
  ],
  [doc('@middleware a,', '  b - prose', 'More prose'), 'variable:a variable:b'],
  [doc('@middleware a', 'Prose'), 'variable:a'],
  [doc('@get', 'Prose'), ''],
  [doc('@middleware(', '  a,', ') prose'), 'variable:a'],
])('the values of %j have colours', (comment, pieces) => {
  expect(coloured(comment)).toBe(pieces);
});

test.each([
  ["/** @get('/a */", 'string:/a'],
  ['/** @get /{a */', 'string:/{ variable:a'],
  ['/** @middleware a([b, */', 'variable:a variable:b'],
  [doc('@middleware(a', '@param b prose'), 'variable:a'],
])('the half-typed %j colours nothing after it', (comment, pieces) => {
  expect(coloured(comment)).toBe(pieces);
});

test.each([
  '/** Write ` @get /a` or mail me@get.example(now). */',
  '/** @group Helpers @description Some prose @param{string} a */',
  doc('@example', 'get(/a/)'),
  '// @get /a',
  '/* @get /a */',
])('%j keeps its colours', (comment) => {
  expect(coloured(comment)).toBe('');
});
