import type { RouteInfo } from '../model/listing.js';
import { printable } from '../model/text.js';
import type { WatchResult } from '../watch/session.js';
import { ProjectWatcher, type WatchOptions } from '../watch/watcher.js';
import { abridged, printSaved, printWritten, summaryOf } from './file.js';
import { outColors, print, printOutcome, printProblems, progressLine } from './terminal.js';

function changeLines({ changes }: WatchResult): string[] {
  const lines = (sign: string, color: 'green' | 'red' | 'yellow', routes: RouteInfo[]): string[] =>
    routes.map(({ methods, path, action, middleware }) => {
      const guards = middleware.length > 0 ? `  [${middleware.join(', ')}]` : '';
      return `  ${outColors[color](printable(`${sign} ${methods.join('|')} ${path}`))}  ${outColors.dim(printable(action + guards))}`;
    });
  return abridged([
    ...lines('+', 'green', changes.added),
    ...lines('-', 'red', changes.removed),
    ...lines('~', 'yellow', changes.changed),
  ]);
}

export async function routeWatch(options: WatchOptions): Promise<number> {
  const stopped = new Promise((resolve) =>
    process.once('SIGINT', resolve).once('SIGTERM', resolve),
  );
  const watcher = new ProjectWatcher(options, progressLine());
  let [isFirst, hasOutput] = [true, false];
  watcher.on('problem', (problem) => printProblems([problem]));
  watcher.on('run', (result: WatchResult) => {
    printSaved(result);
    printOutcome(result, hasOutput ? 'The last good output stays.' : 'Nothing was written.');
    hasOutput ||= result.ok;
    const changes = changeLines(result);
    if (result.ok && changes.length > 0) print(...changes, summaryOf(result));
    else if (result.ok) printWritten(result);
    if (isFirst) print(outColors.dim('Watching for changes. Press Ctrl-C to stop.'));
    isFirst = false;
  });
  const { problems } = await watcher.ready;
  // No edit can mend a bad flag.
  const isHopeless = problems.some(({ code }) => code === 'usage');
  if (!isHopeless) await stopped;
  await watcher.close();
  return isHopeless ? 2 : 0;
}
