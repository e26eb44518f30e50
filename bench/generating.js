// Whole-process times for generating, with the tools taking turns.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DOCROUTE, docrouteProject, median, REPO, TSOA, tsoaProject } from './corpus.js';
import { typedProject } from './typed-corpus.js';

export function run(cwd, ...args) {
  const started = performance.now();
  const child = spawnSync(process.execPath, ['-r', join(REPO, 'bench/peak-memory.cjs'), ...args], {
    cwd,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    encoding: 'utf8',
  });
  if (child.status !== 0) throw new Error(`${args.join(' ')} failed:\n${child.stderr}`);
  return {
    ms: performance.now() - started,
    mib: Number(child.output[3]) / 1024,
    stdout: child.stdout,
  };
}

function docroute(dir, count, isCold) {
  if (isCold)
    for (const made of ['src/routes', 'node_modules'])
      rmSync(join(dir, made), { recursive: true, force: true });
  const result = run(dir, DOCROUTE, 'route:file');
  const expected = `${(count * 10).toLocaleString('en-US')} routes in 10 files`;
  if (!result.stdout.includes(expected) || result.stdout.includes('up to date') === isCold)
    throw new Error(`Unexpected output: ${result.stdout}`);
  return result;
}

function tsoa(dir) {
  rmSync(join(dir, 'src/routes'), { recursive: true, force: true });
  return run(dir, TSOA, 'routes');
}

export async function measureGenerating(rounds = 7) {
  const [small, large, huge] = [100, 1000, 10_000].map((count) => docrouteProject(count));
  const [largeShared, hugeShared] = [1000, 10_000].map((count) => docrouteProject(count, true));
  const [tsoaSmall, tsoaLarge] = [100, 1000].map(tsoaProject);
  // Files younger than this are compared by content, which a project's files seldom are.
  await sleep(3000);
  const cases = {
    cold100: () => docroute(small, 100, true),
    tsoa100: () => tsoa(tsoaSmall),
    cold1000: () => docroute(large, 1000, true),
    warm1000: () => docroute(large, 1000, false),
    tsoa1000: () => tsoa(tsoaLarge),
    shared1000: () => docroute(largeShared, 1000, true),
    cold10000: () => docroute(huge, 10_000, true),
    shared10000: () => docroute(hugeShared, 10_000, true),
  };
  return inTurns(cases, rounds);
}

/** The typed corpus, and its variant whose every body takes the checker. */
export async function measureTyped(rounds = 5) {
  const cases = {};
  for (const [kind, isMapped] of [
    ['typed', false],
    ['mapped', true],
  ]) {
    for (const count of [100, 1000]) {
      const [ours, theirs] = ['docroute', 'tsoa'].map((tool) =>
        typedProject(tool, count, isMapped),
      );
      cases[`${kind}${count}`] = () => docroute(ours, count, true);
      cases[`${kind}Tsoa${count}`] = () => tsoa(theirs);
    }
  }
  await sleep(3000);
  return inTurns(cases, rounds);
}

function inTurns(cases, rounds) {
  const samples = Array.from({ length: rounds }, () =>
    Object.values(cases).map((measure) => measure()),
  );
  const summary = (index) => ({
    ms: median(samples.map((round) => round[index].ms)),
    mib: median(samples.map((round) => round[index].mib)),
  });
  return Object.fromEntries(Object.keys(cases).map((name, index) => [name, summary(index)]));
}
