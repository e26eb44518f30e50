// docroute itself under each runtime, with all its threads and processes.
import { beforeAll, expect, test } from 'vitest';
import { DOCROUTE, OTHER_RUNTIMES, RUNTIMES, sh } from '../support/shell.js';
import { expectShop, expectWatch, mountingServer, shopOn } from '../support/shop.js';

const shop = () =>
  shopOn('hono').write({
    // A file this long is parsed in a process of its own, and so is a schema run.
    'src/controllers/long.ts': `import { z } from 'zod';
export const Note = z.object({ text: z.string().max(77) });
/** @post /notes @validate(body=Note) */
export const note = (): void => {};${' '.repeat(30_000)}`,
  });
const generate = async (runtime: string) => {
  const project = shop();
  await sh(project, `${runtime} ${DOCROUTE} route:file`);
  return [project.tree(), await sh(project, `${runtime} ${DOCROUTE} route:openapi`)];
};
let expected: unknown[];
beforeAll(async () => {
  expected = await generate('node');
  expect(expected[1]).toContain('"maxLength": 77');
});

test.each(OTHER_RUNTIMES)('writes the same files and document under %s', async (runtime) => {
  expect(await generate(RUNTIMES[runtime])).toEqual(expected);
});

test.each(OTHER_RUNTIMES)('mounts under %s', async (runtime) => {
  const project = shopOn('hono');
  await expectShop(project, `${RUNTIMES[runtime]} ${mountingServer(project)}`);
});

test.each(OTHER_RUNTIMES)('watches under %s', (runtime) =>
  expectWatch(shopOn('hono'), `${RUNTIMES[runtime]} ${DOCROUTE}`),
);
