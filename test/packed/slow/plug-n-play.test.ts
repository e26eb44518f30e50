import { test } from 'vitest';
import { expectEveryWay, MANIFEST } from '../support/manager.js';
import { bareProject, MANAGERS, sh } from '../support/shell.js';

test("Yarn 4, with Plug'n'Play", async () => {
  const { yarn4 } = MANAGERS;
  const project = bareProject({ 'package.json': MANIFEST, 'yarn.lock': '' });
  await sh(project, `${yarn4} install`);
  await expectEveryWay(project, { name: 'yarn', exec: yarn4, node: `${yarn4} node` });
});
