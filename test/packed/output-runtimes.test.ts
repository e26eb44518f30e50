// The generated files, as TypeScript that nothing has compiled, on each runtime.
import { beforeAll, describe, test } from 'vitest';
import type { Project } from '../support/project.js';
import { DOCROUTE, OTHER_RUNTIMES, RUNTIMES, sh } from './support/shell.js';
import { expectShop, FRAMEWORKS, shopOn } from './support/shop.js';

describe.each(FRAMEWORKS)('the output for %s', (framework) => {
  let project: Project;
  beforeAll(async () => {
    project = shopOn(framework);
    await sh(project, `node ${DOCROUTE} route:file`);
  });

  test('runs on the Node of the tests, under tsx', () =>
    expectShop(project, 'node --import tsx src/server.ts'));

  test.each(OTHER_RUNTIMES)('runs on %s as it is', (runtime) =>
    expectShop(project, `${RUNTIMES[runtime]} src/server.ts`),
  );
});
