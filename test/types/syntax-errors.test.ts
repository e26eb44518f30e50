import { expect, test } from 'vitest';
import { Project } from '../support/project.js';

const WHOLE = 'export const row = { id: 1, title: "" };\n';
const BROKEN = 'const note = `open;\n' + WHOLE;

test.each([
  ['a body', 'export function a(body: Row) {}', {}],
  ['a trimmed result', 'export function a(): Row { return null!; }', { trimResults: true }],
  ['a documented result', 'export const a = () => row;', { openapi: { output: 'api.json' } }],
])('a syntax error behind %s is reported where it is, and alone', async (_what, code, config) => {
  const project = new Project({
    'docroute.config.json': config,
    'src/db/schema.ts': BROKEN,
    'src/db/index.ts':
      "import { row as first } from './schema.js';\nexport const row = first;\nexport type Row = typeof row;",
    'src/controllers/a.ts': `import { row, type Row } from '../db/index.js';\n/** @post /a */\n${code}`,
  });
  // The second run has the checker's answers from the cache.
  for (let run = 0; run < 2; run++) {
    expect(await project.attempt()).toMatchObject({
      problems: [{ code: 'syntax', file: 'src/db/schema.ts', line: 1 }],
      notes: [],
    });
  }
  await project.write({ 'src/db/schema.ts': WHOLE }).generate();
});
