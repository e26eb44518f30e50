// A project gets the code for events, and that for files and streams, only where a result may need it.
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
  const support = project.read('src/routes/docroute/support.ts');
  if (support.includes('text/event-stream')) return 'events';
  return support.includes('Content-Disposition') ? 'files' : 'neither';
}
const returning = (type: string) => `/** @get /a */ export const a = (): ${type} => find();`;

test.each([
  ['/** @get /a */ export const a = () => ({ id: 1 });', 'neither'],
  ['export class A { /** @get /a */ a() { return { id: 1 }; } }', 'files'],
  ['export class A { /** @get /a */ @Streamed a() { return { id: 1 }; } }', 'events'],
  ['/** @get /a */ export const a = () => find();', 'events'],
  ['/** @get /a @transform(t) */ export const a = () => 1;\nexport const t = (n) => n;', 'events'],
  [returning('Promise<Page<User> | null>'), 'files'],
  [returning('Feed[]'), 'files'],
  [returning('Feed'), 'events'],
  [returning('Same<Feed>'), 'events'],
  [returning('Promise<User | AsyncIterable<User>>'), 'events'],
  [returning('unknown'), 'events'],
  [returning('{}'), 'events'],
])('%s gets the code for %s', async (handler, expected) => {
  expect(await codeFor(handler)).toBe(expected);
});

test('an edit to the declared type alone brings the code for events', async () => {
  expect(await codeFor(returning('User'))).toBe('files');
  project.write({ 'src/models.ts': 'export type User = AsyncIterable<string>;' });
  expect(await codeFor(returning('User'))).toBe('events');
});
