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

function afterModelEdit(dir, isMapped) {
  const index = (++edits * 37) % 1000;
  const text = model(index, isMapped, `\n  saved${edits}?: string;`);
  writeFileSync(join(dir, `src/models/resource${index}.ts`), text);
  return expecting(dir, 'docroute/types.ts');
}

function tsoa(dir) {
  rmSync(join(dir, 'src/routes'), { recursive: true, force: true });
  return run(dir, TSOA, 'routes');
}

/** The projects in `primed` get a first run that is not measured. */
export async function inTurns(rounds, cases, primed = []) {
  // Files younger than this are compared by content, which a project's files seldom are.
  await sleep(3000);
  for (const dir of primed) {
    makeCold(dir);
    expecting(dir, ' 0 from the cache');
  }
  const samples = Array.from({ length: rounds }, () =>
    Object.values(cases).map((measure) => measure()),
  );
  const summary = (index) => ({
    ms: median(samples.map((round) => round[index].ms)),
    mib: median(samples.map((round) => round[index].mib)),
  });
  return Object.fromEntries(Object.keys(cases).map((name, index) => [name, summary(index)]));
}

export function measureGenerating({ rounds = 5 }) {
  const [one, small, large] = [1, 100, 1000].map((count) => docrouteProject(count));
  const primed = ['edited', 'tagged', 'single', 'fallback', 'catch-all'].map((variant) =>
    docrouteProject(1000, variant),
  );
  const [edited, tagged, single, fallback, catchAll] = primed;
  const [tsoaSmall, tsoaLarge] = [100, 1000].map(tsoaProject);
  const cases = {
    node: () => run(one, '-e', '0'),
    cold1: () => cold(one, 1),
    cold100: () => cold(small, 100),
    tsoa100: () => tsoa(tsoaSmall),
    cold1000: () => cold(large, 1000),
    unchanged: () => expecting(large, 'up to date'),
    tsoa1000: () => tsoa(tsoaLarge),
    edit: () => afterEdit(edited),
    singleEdit: () => afterEdit(single),
    fallbackEdit: () => afterEdit(fallback),
    catchAllEdit: () => afterEdit(catchAll),
    taggedEdit: () => afterEdit(tagged),
    taggedUnchanged: () => expecting(tagged, 'up to date'),
  };
  return inTurns(rounds, cases, primed);
}

/** With `isMapped`, every body takes the checker. */
export function measureTyped(isMapped, { rounds = isMapped ? 3 : 5 }) {
  const [small, large] = [100, 1000].map((count) => typedProject('docroute', count, isMapped));
  const [tsoaSmall, tsoaLarge] = [100, 1000].map((count) => typedProject('tsoa', count, isMapped));
  return inTurns(rounds, {
    cold100: () => cold(small, 100),
    tsoa100: () => tsoa(tsoaSmall),
    cold1000: () => cold(large, 1000),
    tsoa1000: () => tsoa(tsoaLarge),
    unchanged: () => expecting(large, 'up to date'),
    edit: () => afterEdit(large),
    modelEdit: () => afterModelEdit(large, isMapped),
  });
}

export function measureGrowth({ rounds = 1 }) {
  const cases = {};
  for (const count of [1000, 10_000]) {
    const projects = {
      plain: docrouteProject(count),
      shared: docrouteProject(count, 'shared'),
      typed: typedProject('docroute', count),
    };
    for (const [name, dir] of Object.entries(projects))
      cases[name + count] = () => cold(dir, count);
  }
  return inTurns(rounds, cases);
}
