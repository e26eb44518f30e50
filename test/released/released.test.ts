import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Project, REPO } from '../support/project.js';

const released = () => new Project().install('zod', 'docroute').copy('test/released/project', '.');
const run = (project: Project) =>
  project.node(join(REPO, 'node_modules/tsx/dist/cli.mjs'), 'program.ts');
const WORKS = { status: 0, stdout: 'Everything works as it did.\n', stderr: '' };

test("the release's output is regenerated in place, and its program compiles and runs", async () => {
  const project = released();
  const { saved, files } = await project.generate();
  // Each old file is known for ours and for unedited, and each of its names is still in use.
  expect(saved).toEqual([]);
  expect(files).toEqual(
    expect.arrayContaining(Object.keys(released().tree()).map((file) => `src/routes/${file}`)),
  );
  expect(await project.tsc5()).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(await run(project)).toEqual(WORKS);
});

test("the program also runs on the release's own output", async () => {
  expect(await run(released())).toEqual(WORKS);
});

test.each([
  [
    'route:file --path src/controllers --env local --out src/routes --target express5 --lang ts --module esm --import-extension js --config docroute.config.ts --strict --no-cache --force',
    /8 routes in 2 files/,
  ],
  ['route:list --method GET --name report --uri admin --middleware hasRole', /reports\/\{id\}/],
  ['route:list --json', /"path": "\/api\/debug"/],
  ['route:match GET /api/shop/orders/3 --json', /"order": "3"/],
  ['route:openapi --output openapi.json', /openapi\.json/],
])('docroute %s', async (line, output) => {
  expect(await released().cli(...line.split(' '))).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(output),
  });
});
