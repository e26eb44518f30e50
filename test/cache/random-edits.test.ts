import { setImmediate } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import type { GenerateResult } from '../../src/index.js';
import { cleanRun, editedProject } from '../support/edits.js';
import type { Project } from '../support/project.js';
import { HARMLESS, typedProject } from '../support/typed-edits.js';

const SCRIPT = `import { generate } from 'docroute';
const result = await generate();
console.log(JSON.stringify(result));`;

const outcomeOf = ({ ok, problems, notes, routes, files, stats }: GenerateResult) =>
  JSON.parse(JSON.stringify({ ok, problems, notes, routes, files, sources: stats.sources }));

async function inNewProcess(project: Project): Promise<GenerateResult> {
  return JSON.parse((await project.node('--input-type=module', '-e', SCRIPT)).stdout);
}

async function afterOtherCommands(project: Project) {
  await project.scan({ env: 'local' });
  await project.attempt({ check: true });
  return project.attempt();
}

describe('after random edits a cached run equals a clean one, in its output and its problems', () => {
  test.each([
    ['in this process', 1, 110, (project: Project) => project.attempt()],
    ['after other commands', 2, 50, afterOtherCommands],
    ['in new processes', 3, 35, inNewProcess],
  ])('%s, seed %i', async (_way, seed, steps, run) => {
    const { project, edit } = editedProject(Number(process.env.SEED ?? 0) + seed);
    project.install('docroute');
    const seen = new Set<string>();
    let succeeded = 0;
    for (let step = 0; step < steps; step++) {
      const name = `${step}: ${edit()}`;
      const [before, { result, tree }] = [project.tree(), await cleanRun(project)];
      expect(outcomeOf(await run(project)), name).toEqual(outcomeOf(result));
      expect(project.tree(), name).toEqual(tree ?? before);
      for (const { severity } of [...result.problems, ...result.notes]) seen.add(severity);
      if (tree) succeeded++;
    }
    expect(succeeded).toBeGreaterThan(steps * 0.6);
    expect([...seen].sort()).toEqual(['error', 'note', 'warning']);
  });
});

test("the checker's answers equal a clean run's after random edits, and harmless edits do not start it", async () => {
  const { project, edit, kinds } = typedProject(Number(process.env.SEED ?? 0) + 4);
  const started = vi.fn();
  process.on('worker', started);
  onTestFinished(() => void process.off('worker', started));
  await project.attempt();
  let places = 0;
  for (let step = 0; step < kinds * 2; step++) {
    const name = edit();
    const { result, tree } = await cleanRun(project);
    await setImmediate();
    started.mockClear();
    expect(outcomeOf(await project.attempt()), name).toEqual(outcomeOf(result));
    expect(project.tree(), name).toEqual(tree);
    await setImmediate();
    if (HARMLESS.includes(name)) expect(started.mock.calls.length, name).toBe(0);
    places += result.notes.length + result.problems.length;
  }
  // The notes have places, which the cached answers have to move.
  expect(places).toBeGreaterThan(kinds * 2);
});
