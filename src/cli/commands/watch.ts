import { guardLabels, type RouteInfo } from '../../model/listing.js';
import { printable } from '../../text/printable.js';
import { droppedGuards } from '../../watch/changes.js';
import type { WatchResult } from '../../watch/session.js';
import { ProjectWatcher, type WatchOptions } from '../../watch/watcher.js';
import { abridged, printSaved, printWritten, summaryOf } from '../summary.js';
import { outColors, print, printOutcome, printProblems, progressLine } from '../terminal.js';

function changeLine(
  sign: string,
  color: 'green' | 'red' | 'yellow',
  route: RouteInfo & { before?: RouteInfo },
): string {
  const { methods, path, action, before } = route;
  const middleware = guardLabels(route);
  const guards = middleware.length > 0 ? `  [${middleware.join(', ')}]` : '';
  const dropped = before ? droppedGuards(before, route) : [];
  const warning =
    dropped.length > 0 ? outColors.red(printable(`  no longer runs ${dropped.join(', ')}`)) : '';
  return `  ${outColors[color](printable(`${sign} ${methods.join('|')} ${path}`))}  ${outColors.dim(printable(action + guards))}${warning}`;
}

function changeLines({ changes }: WatchResult): string[] {
  return abridged([
    ...changes.added.map((route) => changeLine('+', 'green', route)),
    ...changes.removed.map((route) => changeLine('-', 'red', route)),
    ...changes.changed.map((route) => changeLine('~', 'yellow', route)),
  ]);
}

export async function routeWatch(options: WatchOptions): Promise<number> {
  const stopped = new Promise((resolve) =>
    process.once('SIGINT', resolve).once('SIGTERM', resolve),
  );
  const watcher = new ProjectWatcher(options, progressLine());
  let [isFirst, hasOutput, isHopeless] = [true, false, false];
  watcher.on('problem', (problem) => printProblems([problem]));
  watcher.on('run', (result: WatchResult) => {
    // An editor's problem matcher drops the last run's problems at this line.
    process.stderr.write(`${isFirst ? 'Reading the sources…' : '\nReading what changed…'}\n`);
    printSaved(result);
    printOutcome(result, hasOutput ? 'The last good output stays.' : 'Nothing was written.');
    hasOutput ||= result.ok;
    const changes = changeLines(result);
    if (result.ok && changes.length > 0) print(...changes, summaryOf(result));
    else if (result.ok) printWritten(result);
    // No edit can mend a bad flag.
    isHopeless ||= result.problems.some(({ code }) => code === 'usage');
    if (isFirst && !isHopeless) print(outColors.dim('Watching for changes. Press Ctrl-C to stop.'));
    isFirst = false;
  });
  await watcher.ready;
  if (!isHopeless) await stopped;
  await watcher.close();
  return isHopeless ? 2 : 0;
}
