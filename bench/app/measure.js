// Times the app in whole processes and in a watch. Each run's output is checked, so a stale one fails.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { median, REPO, TSOA } from '../corpus.js';
import { inTurns, makeCold, run } from '../generating.js';
import { startWatch } from '../watching.js';
import { fileOf, MODULES } from './modules.js';
import { docrouteApp, DOCUMENT, tsoaApp } from './project.js';

const ROUTES = MODULES.reduce((sum, { routes }) => sum + routes, 0);

function change(dir, file, pattern, replacement) {
  const path = join(dir, file);
  writeFileSync(path, readFileSync(path, 'utf8').replace(pattern, replacement));
}

/** Each edit goes to another module, and returns a text that two generated files must then hold. */
const EDITS = {
  tag(dir, number) {
    const module = MODULES[(number * 7) % MODULES.length];
    change(dir, fileOf(module, 'controller'), /@get \/list.*/, `@get /list-${number}`);
    return { text: `/list-${number}`, files: ['src/routes/app.ts', DOCUMENT] };
  },
  model(dir, number) {
    const module = MODULES[(number * 7) % MODULES.length];
    const column = `  @Column({ nullable: true })\n  added${number}?: string;\n\n`;
    change(dir, fileOf(module, 'entity'), '  @ManyToOne', `${column}$&`);
    return { text: `added${number}`, files: ['src/routes/docroute/results.ts', DOCUMENT] };
  },
};

function expectWritten(dir, { text, files }) {
  const stale = files.find((file) => !readFileSync(join(dir, file), 'utf8').includes(text));
  if (stale) throw new Error(`${join(dir, stale)} is stale: it lacks ${text}.`);
}

function cold(dir, ...command) {
  makeCold(dir);
  const result = run(dir, ...command);
  const { paths } = JSON.parse(readFileSync(join(dir, DOCUMENT), 'utf8'));
  const operations = Object.values(paths).flatMap(Object.values).length;
  if (operations !== ROUTES) throw new Error(`${dir} has ${operations} operations.`);
  return result;
}

function processCases({ dir, bin }) {
  let edits = 0;
  const afterEdit = (edit) => {
    const expected = edit(dir, ++edits);
    const result = run(dir, bin, 'route:file');
    expectWritten(dir, expected);
    return result;
  };
  return {
    cold: () => cold(dir, bin, 'route:file'),
    unchanged() {
      const result = run(dir, bin, 'route:file');
      if (!result.stdout.includes('up to date')) throw new Error(`It wrote: ${result.stdout}`);
      return result;
    },
    tag: () => afterEdit(EDITS.tag),
    model: () => afterEdit(EDITS.model),
  };
}

/** The median time from a save to the report of its output, for each app and each kind of edit. */
async function measureSaves(apps, saves) {
  const watches = apps.map(({ dir, bin }) => ({
    dir,
    ...startWatch(dir, bin),
    tag: [],
    model: [],
  }));
  try {
    for (const { printed } of watches) await printed('Watching');
    await sleep(3000);
    for (const kind of Object.keys(EDITS)) {
      for (let save = 1; save <= saves; save++) {
        for (const watch of watches) {
          const started = performance.now();
          const expected = EDITS[kind](watch.dir, 1000 + save);
          await watch.printed(kind === 'tag' ? expected.text : expected.files[0]);
          watch[kind].push(performance.now() - started);
          expectWritten(watch.dir, expected);
          await sleep(200);
        }
      }
    }
  } finally {
    await Promise.all(watches.map(({ stop }) => stop()));
  }
  return watches.map(({ tag, model }) => ({
    tagSave: { ms: median(tag) },
    modelSave: { ms: median(model) },
  }));
}

/** `against` lists other checkouts of docroute, which take turns with this one. */
export async function measureApp({ rounds = 5, against = [] }) {
  const apps = [REPO, ...against].map((checkout, index) => ({
    dir: docrouteApp(`docroute-app-${index}`, checkout),
    bin: join(checkout, 'bin/docroute.js'),
  }));
  const theirs = tsoaApp();
  const cases = apps.map(processCases);
  const kinds = Object.keys(cases[0]);
  const all = await inTurns(rounds, {
    tsoa: () => cold(theirs, TSOA, 'spec-and-routes'),
    ...Object.fromEntries(
      kinds.flatMap((kind) => cases.map((each, index) => [kind + index, each[kind]])),
    ),
  });
  const saves = await measureSaves(apps, rounds * 2 + 1);
  const [ours, ...others] = saves.map((saved, index) => ({
    ...Object.fromEntries(kinds.map((kind) => [kind, all[kind + index]])),
    ...saved,
  }));
  return { tsoa: all.tsoa, ours, others };
}
