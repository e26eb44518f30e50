import type { GenerateResult } from '../run/results.js';
import { printable } from '../text/printable.js';
import { numeral, plural } from '../text/words.js';
import { outColors, print } from './terminal.js';

/* What every command that generates says of the files that it wrote. */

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
