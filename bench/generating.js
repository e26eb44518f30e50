// Whole-process times for generating, with the tools taking turns.
import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DOCROUTE, docrouteProject, median, REPO, TSOA, tsoaProject } from './corpus.js';
import { model, typedProject } from './typed-corpus.js';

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

function expecting(dir, ...texts) {
  const result = run(dir, DOCROUTE, 'route:file');
  if (!texts.every((text) => result.stdout.includes(text)))
    throw new Error(`Unexpected output: ${result.stdout}`);
  return result;
}

export function makeCold(dir) {
  for (const made of ['src/routes', 'node_modules/.cache'])
    rmSync(join(dir, made), { recursive: true, force: true });
}

function cold(dir, count) {
  makeCold(dir);
  return expecting(dir, `${(count * 10).toLocaleString('en-US')} routes in`, ' 0 from the cache');
}

let edits = 0;

/** Changes a path in one controller of a thousand, another one each time. */
function afterEdit(dir) {
  const path = join(dir, `src/controllers/resource${(++edits * 37) % 1000}.controller.ts`);
  writeFileSync(path, readFileSync(path, 'utf8').replace(/\/search\b.*/, `/search-${edits}`));
  const result = expecting(dir, 'wrote ');
  const written = /wrote (.*)/.exec(result.stdout)[1];
  if (!readFileSync(join(dir, written), 'utf8').includes(`'/search-${edits}'`))
    throw new Error('The output is stale.');
  return result;
}

function afterModelEdit(dir) {
  const index = (++edits * 37) % 1000;
  const text = model(index, true, `\n  saved${edits}?: string;`);
  writeFileSync(join(dir, `src/models/resource${index}.ts`), text);
  return expecting(dir, 'docroute/types.ts');
}

function tsoa(dir) {
  rmSync(join(dir, 'src/routes'), { recursive: true, force: true });
  return run(dir, TSOA, 'routes');
}

export async function inTurns(rounds, cases) {
  // Files younger than this are compared by content, which a project's files seldom are.
  await sleep(3000);
  const samples = Array.from({ length: rounds }, () =>
    Object.values(cases).map((measure) => measure()),
  );
  const summary = (index) => ({
    ms: median(samples.map((round) => round[index].ms)),
    mib: median(samples.map((round) => round[index].mib)),
  });
  return Object.fromEntries(Object.keys(cases).map((name, index) => [name, summary(index)]));
}

/** The cases for one project of 1,000 controllers, and its twin for tsoa. */
function casesFor(ours, theirs) {
  return {
    tsoa: () => tsoa(theirs),
    cold: () => cold(ours, 1000),
    unchanged: () => expecting(ours, 'up to date'),
    edit: () => afterEdit(ours),
  };
}

export function measurePlain({ rounds = 3 }) {
  return inTurns(rounds, casesFor(docrouteProject(1000), tsoaProject(1000)));
}

/** Every body takes the checker. */
export function measureMapped({ rounds = 1 }) {
  const [ours, theirs] = ['docroute', 'tsoa'].map((tool) => typedProject(tool, 1000, true));
  return inTurns(rounds, { ...casesFor(ours, theirs), modelEdit: () => afterModelEdit(ours) });
}

export function measureGrowth() {
  return cold(docrouteProject(10_000), 10_000);
}
