// What a run reuses in a project with schemas or with a type that cannot be found, and what ends that.
import { expect, test } from 'vitest';
import { BIN, finished, Project } from '../support/project.js';

const DOCUMENT = { 'docroute.config.json': { openapi: { output: 'openapi.json' } } };

test("a schema's module runs again only when something that it read has changed", async () => {
  const controller = (path: string, least = 1) => `import { readFileSync } from 'node:fs';
    import { z } from 'zod';
    import { most } from '../limits.js';
    console.error('loaded');
    export const Post = z.object({
      title: z.string().min(${least}).max(most),
      tier: z.literal(process.env.TIER ?? 'none'),
      colour: z.enum(JSON.parse(readFileSync('colours.json', 'utf8'))),
    });
    /** @post ${path} @validate(body=Post) */
    export function add(req, res) {}`;
  const project = new Project({
    ...DOCUMENT,
    'colours.json': ['red'],
    'src/limits.ts': 'export const most = 11;',
    'src/controllers/a.ts': controller('/a'),
  }).install('zod');
  const env: Record<string, string> = {};
  const loads = async (expected: string) => {
    const { status, stderr } = await finished(project.start([BIN, 'route:file'], env));
    expect(status, stderr).toBe(0);
    expect(project.read('openapi.json')).toContain(expected);
    return stderr.includes('loaded');
  };
  expect(await loads('"maxLength": 11')).toBe(true);
  env.UNREAD = 'a';
  expect(await loads('"maxLength": 11')).toBe(false);
  project.write({ 'src/controllers/a.ts': controller('/other') });
  expect(await loads('"/other"')).toBe(false);
  project.write({ 'src/controllers/a.ts': controller('/other', 2) });
  expect(await loads('"minLength": 2')).toBe(true);
  project.write({ 'src/limits.ts': 'export const most = 12;' });
  expect(await loads('"maxLength": 12')).toBe(true);
  project.write({ 'colours.json': ['blue'] });
  expect(await loads('"blue"')).toBe(true);
  env.TIER = 'gold';
  expect(await loads('"gold"')).toBe(true);
});

test.each([
  [
    'installed',
    {},
    {
      'node_modules/rows/package.json': {},
      'node_modules/rows/index.d.ts': 'export interface Row { found: string }',
    },
  ],
  [
    'built',
    {
      'node_modules/rows/package.json': { types: 'dist/index.d.ts' },
      'node_modules/rows/dist/index.js': '',
    },
    { 'node_modules/rows/dist/index.d.ts': 'export interface Row { found: string }' },
  ],
  [
    'generated',
    {
      'node_modules/rows/package.json': {},
      'node_modules/rows/index.d.ts': "export * from '.made/rows';",
    },
    { 'node_modules/.made/rows/index.d.ts': 'export interface Row { found: string }' },
  ],
])(
  'a missing type is not looked for again until its package is %s',
  async (_how, before, after) => {
    const project = new Project({
      ...DOCUMENT,
      'tsconfig.json': { compilerOptions: { lib: ['ES2022'], types: [] } },
      'threads.cjs': "process.on('worker', () => console.log('checker'));",
      'src/controllers/a.ts':
        "import type { Row } from 'rows';\n/** @get /a */\nexport function a(): Row {}",
      ...before,
    });
    const run = async () => (await project.node('-r', './threads.cjs', BIN, 'route:file')).stdout;
    expect(await run()).toContain('checker');
    expect(await run()).toMatch(/^[^\n]*up to date[^\n]*\n$/);
    project.write(after);
    await run();
    expect(project.read('openapi.json')).toContain('"found"');
  },
);
