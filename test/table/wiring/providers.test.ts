import { expect, test } from 'vitest';
import { Project, scanned } from '../../support/project.js';

const ROUTE = '/** @get /me @inject(a) */ export function me(a) {}';

test.each([
  [
    '/** @provides a @inject(b) */ export function pa(b) {}\n/** @provides b @inject(a) */ export function pb(a) {}',
    /circle: a → b → a/,
  ],
  ['/** @provides a @inject(a) */ export function pa(a) {}', /circle: a → a/],
  [
    '/** @provides a */ export function one() {}\n/** @provides a */ export function two() {}',
    /already has a provider/,
  ],
  ['/** @provides a */ export function pa(token) {}', /Nothing gives pa its parameter "token"/],
  ['/** @provides a @fromRoute(shop) */ export function pa(shop) {}', /no parameter \{shop\}/],
  ['/** @provides a */ function pa() {}', /not exported/],
])('%s is an error', async (source, message) => {
  const { problems } = await scanned(`import 'x';\n${source}\n${ROUTE}`);
  expect(problems).toMatchObject([{ severity: 'error', message: expect.stringMatching(message) }]);
});

test("an edit to a provider reaches another file's routes, whatever is cached", async () => {
  const project = new Project({ 'src/controllers/a.js': ROUTE });
  for (const [tag, code] of [
    ['@fromHeader(x)', "fromHeader(req, 'x', present)"],
    ['@fromCookie(x)', "fromCookie(req, 'x', present)"],
  ]) {
    project.write({ 'src/middleware/p.js': `/** @provides a ${tag} */ export function pa(x) {}` });
    await project.generate();
    expect(project.read('src/routes/app.js')).toContain(`pa(await ${code})`);
  }
});

test('tsc holds a provider to its parameters, and reply() keeps its types', async () => {
  const project = new Project({
    'src/controllers/a.ts': `import { redirect, reply, type Reply } from '../routes/docroute/http.js';
      /** @provides user */ export async function user() { return { name: 'ann' }; }
      /** @provides guest */ export function guest(): string | undefined { return undefined; }
      /** @get /fits @inject(user, guest) */ export const fits = (user: { name: string }, guest?: string) => [user, guest];
      /** @get /other @inject(user) */ export const other = (user: { id: number }) => user;
      /** @get /absent @inject(guest) */ export const absent = (guest: string) => guest;
      export const made: Reply<{ id: number }, 201> = reply({ id: 1 }, { status: 201 });
      export const moved: Reply<undefined, 302> = redirect('/');`,
  });
  await project.generate();
  const lines = project.read('src/routes/app.ts').split('\n');
  const faults = [...(await project.tsc('--noEmit')).stdout.matchAll(/^(\S+)\((\d+),/gm)];
  expect(faults.map(([, file, line]) => [file, /'\/\w+'/.exec(lines[+line - 1])?.[0]])).toEqual([
    ['src/routes/app.ts', "'/other'"],
    ['src/routes/app.ts', "'/absent'"],
  ]);
});
