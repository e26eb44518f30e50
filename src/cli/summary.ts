import { posix } from 'node:path';
import type { GenerateResult } from '../run/results.js';
import { printable } from '../text/printable.js';
import { numeral, plural } from '../text/words.js';
import { outColors, print } from './terminal.js';

/* What every command that generates says of the files that it wrote. */

type Written = Omit<GenerateResult, 'routes'>;

const MOST_LISTED = 20;

/** The first lines of a long list, and a count of the others. */
export function abridged(lines: string[]): string[] {
  return lines.length <= MOST_LISTED
    ? lines
    : [...lines.slice(0, MOST_LISTED), `  … and ${lines.length - MOST_LISTED} more`];
}

export function summaryOf({ stats, files, out, written, removed }: Written): string {
  const routeFiles = files.filter(
    (file) =>
      /\.[cm]?[jt]s$/.test(file) &&
      !/^(?:index\.\w+$|docroute\/)/.test(out === '.' ? file : file.slice(out.length + 1)),
  );
  const state = written.length + removed.length === 0 ? ', up to date' : '';
  const cost = `(${plural(stats.sources, 'source')}, ${numeral(stats.cached)} from the cache, ${stats.milliseconds} ms)`;
  return `${outColors.green(plural(stats.routes, 'route'))} in ${plural(routeFiles.length, 'file')} under ${printable(out)}${state} ${outColors.dim(cost)}`;
}

export function printSaved({ saved }: Written): void {
  print(
    ...saved.map(({ file, copy }) =>
      outColors.yellow(printable(`${file} had been edited by hand. A copy is in ${copy}`)),
    ),
  );
}

/** A project's first run writes many support modules, which are named by their folder. */
function withoutSupportModules(files: string[]): string[] {
  const modules = files.filter((file) => /(?:^|\/)docroute\/support\//.test(file));
  if (modules.length < 3) return files;
  const others = files.filter((file) => !modules.includes(file));
  return [...others, `${plural(modules.length, 'module')} in ${posix.dirname(modules[0]!)}`];
}

export function printWritten(result: Written): void {
  const lines = (verb: string, files: string[]): string[] =>
    withoutSupportModules(files).map((file) => `  ${outColors.dim(verb)} ${printable(file)}`);
  print(
    ...abridged([...lines('wrote', result.written), ...lines('removed', result.removed)]),
    summaryOf(result),
  );
  if (result.stats.routes === 0)
    print(
      'No route was found. Put a comment such as /** @get /hello */ above an exported function.',
    );
}
