import { test } from 'vitest';
import { expectEveryWay, MANIFEST } from '../support/manager.js';
import { bareProject, MANAGERS, RUNTIMES, sh } from '../support/shell.js';

test('npm', async () => {
  const project = bareProject({ 'package.json': MANIFEST });
  await sh(project, 'npm install --prefer-offline --ignore-scripts');
  await expectEveryWay(project, { name: 'npm', exec: 'npx --no --', node: 'node' });
});

test('pnpm', async () => {
  const { pnpm } = MANAGERS;
  const project = bareProject({ 'package.json': MANIFEST });
  await sh(project, `${pnpm} install --prefer-offline --ignore-scripts`);
  await expectEveryWay(project, { name: 'pnpm', exec: `${pnpm} exec`, node: 'node' });
});

test('Yarn 1', async () => {
  const { yarn1 } = MANAGERS;
  const project = bareProject({
    'package.json': MANIFEST,
    '.yarnrc': 'disable-self-update-check true',
  });
  await sh(project, `${yarn1} install --prefer-offline --ignore-scripts`);
  await expectEveryWay(project, { name: 'yarn', exec: `${yarn1} run`, node: 'node' });
});

test('Bun', async () => {
  const { bun } = RUNTIMES;
  const project = bareProject({ 'package.json': MANIFEST });
  await sh(project, `${bun} install --ignore-scripts`);
  await expectEveryWay(project, { name: 'bun', exec: `${bun} run`, node: bun });
});
