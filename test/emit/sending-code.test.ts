// A project gets the code for files, streams and events only where a result may need it.
import { expect, test } from 'vitest';
import { Project } from '../support/project.js';

const MODELS = `export interface User { id: number }
export interface Page<T> { items: T[] }
export interface Feed extends AsyncIterable<User> { title: string }
export type Same<User> = User;`;

const project = new Project({ 'src/models.ts': MODELS });
async function codeFor(handler: string) {
  project.write({
    'src/controllers/a.ts': `import type { Feed, Page, Same, User } from '../models.js';\n${handler}`,
  });
  await project.generate();
  return project.has('src/routes/docroute/support/streams.ts') ? 'streams' : 'data';
}
const returning = (type: string) => `/** @get /a */ export const a = (): ${type} => find();`;

test.each([
  ['/** @get /a */ export const a = () => ({ id: 1 });', 'data'],
  ['export class A { /** @get /a */ a() { return { id: 1 }; } }', 'streams'],
  ['export class A { /** @get /a */ @Streamed a() { return { id: 1 }; } }', 'streams'],
  ['/** @get /a */ export const a = () => find();', 'streams'],
  ['/** @get /a @transform(t) */ export const a = () => 1;\nexport const t = (n) => n;', 'streams'],
  [returning('Promise<Page<User> | null>'), 'data'],
  [returning('Feed[]'), 'data'],
  [returning('Blob'), 'streams'],
  [returning('Map<string, User>'), 'streams'],
  [returning('Feed'), 'streams'],
  [returning('Same<Feed>'), 'streams'],
  [returning('Promise<User | AsyncIterable<User>>'), 'streams'],
  [returning('unknown'), 'streams'],
  [returning('{}'), 'streams'],
])('%s gets the code for %s', async (handler, expected) => {
  expect(await codeFor(handler)).toBe(expected);
});

test('an edit to the declared type alone brings the code for streams', async () => {
  expect(await codeFor(returning('User'))).toBe('data');
  project.write({ 'src/models.ts': 'export type User = AsyncIterable<string>;' });
  expect(await codeFor(returning('User'))).toBe('streams');
});
