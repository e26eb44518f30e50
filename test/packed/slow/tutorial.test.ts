// Follows the tutorial from an empty folder: every install and command, in the page's order.
import { once } from 'node:events';
import { copyFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { expectSession, FRAMEWORKS, stepsFor, type Step } from '../../docs/tutorial.js';
import { freePort } from '../../support/own-project.js';
import type { Project } from '../../support/project.js';
import { bareProject, sh, start, TARBALL } from '../support/shell.js';

/** Runs the commands of the second terminal while `steps` are typed into the first. */
async function expectServer(project: Project, commands: string, steps: Step[]) {
  const port = await freePort();
  const server = start(project, `set -e\nexport PORT=${port}\n${commands}`);
  const closed = once(server, 'close');
  const stop = () => void (server.exitCode ?? server.signalCode ?? process.kill(-server.pid!));
  onTestFinished(stop);
  let output = '';
  for (const stream of [server.stdout, server.stderr])
    stream.on('data', (text) => (output += text));
  await vi.waitFor(() => expect(output).toContain('Listening on'), { timeout: 180_000 });
  await expectSession(
    project,
    steps,
    `http://127.0.0.1:${port}`,
    project.path('node_modules/.bin'),
  );
  stop();
  await closed;
}

test.each(FRAMEWORKS)('the tutorial on %s', { timeout: 900_000 }, async (framework) => {
  const project = bareProject({});
  copyFileSync(TARBALL, project.path(basename(TARBALL)));
  const steps = stepsFor(framework);
  for (const step of steps) {
    if (step.kind === 'file') project.write({ [step.path]: step.text });
    if (step.kind === 'sh') await sh(project, `set -e\n${step.text}`);
  }

  const [dev, release] = steps.filter(({ kind }) => kind === 'server');
  const deployed = steps.indexOf(release);
  await expectServer(project, dev.text, steps.slice(0, deployed));
  await expectServer(project, release.text, steps.slice(deployed));
  expect(project.has('../tasks-release/node_modules/docroute')).toBe(false);
});
