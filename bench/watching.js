// The time from a save to the updated route file, and the watcher's memory over many saves.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { DOCROUTE, docrouteController, docrouteProject, median } from './corpus.js';
import { model, typedProject } from './typed-corpus.js';

// On a message, the watcher collects its garbage and reports what is left.
const PROBE =
  "data:text/javascript,process.on('message', () => { gc(); process.send(process.memoryUsage()); })";

/** Starts a watch. `printed` waits for a line of its output. */
export function startWatch(cwd, bin = DOCROUTE) {
  const child = spawn(process.execPath, ['--expose-gc', '--import', PROBE, bin, 'route:watch'], {
    cwd,
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  createInterface({ input: child.stderr }).on('line', (line) => {
    if (!/^(?:Reading |$)/.test(line)) console.error(line);
  });
  // A watch writes its cache as it stops, so its folder cannot be removed before that.
  const exited = once(child, 'exit');
  const stop = () => {
    child.kill();
    return exited;
  };
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const printed = async (text) => {
    for (let line = await lines.next(); !line.value.includes(text);) line = await lines.next();
  };
  const memory = async () => {
    child.send('report');
    const [{ heapUsed, rss }] = await once(child, 'message');
    return { heap: heapUsed / 2 ** 20, rss: rss / 2 ** 20 };
  };
  return { printed, memory, stop };
}

export async function measureWatching(saves = 300) {
  const cwd = docrouteProject(1000);
  const { printed, memory, stop } = startWatch(cwd);
  try {
    await printed('Watching');
    await sleep(3000);
    const times = [];
    let early;
    for (let save = 1; save <= saves; save++) {
      const index = (save * 37) % 1000;
      const started = performance.now();
      writeFileSync(
        join(cwd, `src/controllers/resource${index}.controller.ts`),
        docrouteController(index, 'plain', `-${save}`),
      );
      await printed(`+ GET /resource${index}/search-${save}`);
      times.push(performance.now() - started);
      if (
        !readFileSync(join(cwd, `src/routes/part${index % 10}.ts`), 'utf8').includes(
          `'/search-${save}'`,
        )
      )
        throw new Error('The output is stale.');
      await sleep(60);
      if (save === saves / 10) early = { saves: save, ...(await memory()) };
    }
    return { ms: median(times), early, late: { saves, ...(await memory()) } };
  } finally {
    await stop();
  }
}

/** The time from saving a model, with one more field, to the updated validators. */
export async function measureModelSaves(isMapped, saves = 40) {
  const cwd = typedProject('docroute', 1000, isMapped);
  const { printed, stop } = startWatch(cwd);
  try {
    await printed('Watching');
    await sleep(3000);
    const times = [];
    for (let save = 1; save <= saves; save++) {
      const index = (save * 37) % 1000;
      const started = performance.now();
      writeFileSync(
        join(cwd, `src/models/resource${index}.ts`),
        model(index, isMapped, `\n  saved${save}?: string;`),
      );
      await printed('docroute/types.ts');
      times.push(performance.now() - started);
      if (
        !readFileSync(join(cwd, 'src/routes/docroute/types.ts'), 'utf8').includes(`saved${save}:`)
      )
        throw new Error('The output is stale.');
      await sleep(200);
    }
    return { ms: median(times) };
  } finally {
    await stop();
  }
}
