import { setFlagsFromString } from 'node:v8';
import type { GenerateOptions } from '../../config/options.js';
import { generateOnce } from '../../run/once.js';
import type { GenerateResult } from '../../run/results.js';
import { printable } from '../../text/printable.js';
import { numeral, plural } from '../../text/words.js';
import { annotationOf } from '../annotations.js';
import {
  exitStatusOf,
  outColors,
  print,
  printOutcome,
  printProblems,
  progressLine,
} from '../terminal.js';

type Outcome = Omit<GenerateResult, 'routes'>;

const MOST_LISTED = 20;

/** The first lines of a long list, and a count of the others. */
export function abridged(lines: string[]): string[] {
  return lines.length <= MOST_LISTED
    ? lines
    : [...lines.slice(0, MOST_LISTED), `  … and ${lines.length - MOST_LISTED} more`];
}

export function summaryOf({ stats, files, out, written, removed }: Outcome): string {
  const routeFiles = files.filter(
    (file) =>
      /\.[cm]?[jt]s$/.test(file) &&
      !/^(?:index\.\w+$|docroute\/)/.test(out === '.' ? file : file.slice(out.length + 1)),
  );
  const state = written.length + removed.length === 0 ? ', up to date' : '';
  const cost = `(${plural(stats.sources, 'source')}, ${numeral(stats.cached)} from the cache, ${stats.milliseconds} ms)`;
  return `${outColors.green(plural(stats.routes, 'route'))} in ${plural(routeFiles.length, 'file')} under ${printable(out)}${state} ${outColors.dim(cost)}`;
}

export function printSaved({ saved }: Outcome): void {
  print(
    ...saved.map(({ file, copy }) =>
      outColors.yellow(printable(`${file} had been edited by hand. A copy is in ${copy}`)),
    ),
  );
}

export function printWritten(result: Outcome): void {
  const lines = (verb: string, files: string[]): string[] =>
    files.map((file) => `  ${outColors.dim(verb)} ${printable(file)}`);
  print(
    ...abridged([...lines('wrote', result.written), ...lines('removed', result.removed)]),
    summaryOf(result),
  );
  if (result.stats.routes === 0)
    print(
      'No route was found. Put a comment such as /** @get /hello */ above an exported function.',
    );
}

export async function routeFile(options: GenerateOptions, onWritten?: () => void): Promise<number> {
  // A run is over before the optimizing compiler's inlining could pay for itself: it costs a tenth of the time.
  setFlagsFromString('--no-turbo-inlining');
  const result = await generateOnce(options, progressLine());
  printSaved(result);
  if (result.stale.length > 0) {
    printProblems([...result.notes, ...result.problems]);
    const stale = {
      code: 'stale',
      severity: 'error',
      message: 'This file is out of date.',
      hint: 'Run docroute route:file, and commit the result.',
    } as const;
    const lines = result.stale
      .map((file) => `  ${printable(file)}\n${annotationOf({ ...stale, file })}`)
      .join('');
    process.stderr.write(
      `${plural(result.stale.length, 'file')} out of date:\n${lines}Run docroute route:file, without --check, to update the output.\n`,
    );
    return 1;
  }
  printOutcome(result, 'Nothing was written.');
  if (result.ok) printWritten(result);
  if (result.written.length > 0) onWritten?.();
  return exitStatusOf(result);
}
