import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Project, REPO } from '../support/project.js';

const released = (folder: string) =>
  new Project().install('zod', 'docroute').copy(`test/released/${folder}`, '.');
const run = (project: Project) =>
  project.node(join(REPO, 'node_modules/tsx/dist/cli.mjs'), 'program.ts');
const WORKS = { status: 0, stdout: 'Everything works as it did.\n', stderr: '' };

describe.each([
  ['project', ['docroute.config.ts']],
  ['86e3e9d', ['docroute.config.ts', 'router.config.json']],
])('test/released/%s', (folder, configs) => {
  test("the release's output is regenerated in place, and its program compiles and runs", async () => {
    const project = released(folder);
    for (const config of configs) {
      const { saved, files, out } = await project.generate({ config });
      // Each old file is known for ours and for unedited, and none is left behind.
      expect(saved).toEqual([]);
      expect(files).toEqual(
        expect.arrayContaining(Object.keys(project.tree(out)).map((file) => `${out}/${file}`)),
      );
    }
    expect(await project.tsc5()).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(await run(project)).toEqual(WORKS);
  });

  test("the program also runs on the release's own output", async () => {
    expect(await run(released(folder))).toEqual(WORKS);
  });
});

test.each([
  ['as it was written', 'Albums', 0],
  ['edited', 'My albums', 1],
])("the checksum tells that the release's document is %s", async (_, title, copies) => {
  const project = released('86e3e9d');
  project.write({
    'openapi.json': project.read('openapi.json').replace('"Albums"', `"${title}"`),
    'src/controllers/ping.ts': "/** @get /ping */\nexport const ping = (): string => 'pong';\n",
  });
  const { saved, written } = await project.generate();
  expect(written).toContain('openapi.json');
  expect(saved).toHaveLength(copies);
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
  expect(await released('project').cli(...line.split(' '))).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(output),
  });
});
