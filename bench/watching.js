// The time from a save to the updated route file.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { DOCROUTE, docrouteController, docrouteProject, median } from './corpus.js';

/** Starts a watch. `printed` waits for a line of its output. */
export function startWatch(cwd, bin = DOCROUTE) {
  const child = spawn(process.execPath, [bin, 'route:watch'], { cwd });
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
  return { printed, stop };
}

export async function measureWatching(saves = 31) {
  const cwd = docrouteProject(1000);
  const { printed, stop } = startWatch(cwd);
  try {
    await printed('Watching');
    await sleep(3000);
    const times = [];
    for (let save = 1; save <= saves; save++) {
      const index = (save * 37) % 1000;
      const started = performance.now();
      writeFileSync(
        join(cwd, `src/controllers/resource${index}.controller.ts`),
        docrouteController(index, `-${save}`),
      );
      await printed(`+ GET /resource${index}/search-${save}`);
      times.push(performance.now() - started);
      if (
        !readFileSync(join(cwd, `src/routes/part${index % 10}.ts`), 'utf8').includes(
          `'/search-${save}'`,
        )
      )
        throw new Error('The output is stale.');
      await sleep(200);
    }
    return { ms: median(times) };
  } finally {
    await stop();
  }
}
