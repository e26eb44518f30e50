import { isatty } from 'node:tty';
import colors from 'picocolors';
import { formatPlace, type Note, type Problem } from '../model/problem.js';
import type { ScanResult } from '../run/results.js';
import type { Progress } from '../run/scanning.js';
import { printable, printableJson } from '../text/printable.js';
import { numeral, plural } from '../text/words.js';
import { annotationOf } from './annotations.js';

function colorsFor(fd: number): ReturnType<typeof colors.createColors> {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  // picocolors' own rule would colour a pipe on a build server and on Windows.
  const isWanted = FORCE_COLOR === undefined ? isatty(fd) && TERM !== 'dumb' : FORCE_COLOR !== '0';
  return colors.createColors(!NO_COLOR && isWanted);
}

export const outColors = colorsFor(process.stdout.fd);
const errColors = colorsFor(process.stderr.fd);

/** `COLUMNS`, or else the terminal's width. A pipe has no limit. */
export function terminalWidth(): number {
  return Math.max(0, Number(process.env.COLUMNS)) || process.stdout.columns || Infinity;
}

export function print(...lines: string[]): void {
  wipeProgress();
  if (lines.length > 0) process.stdout.write(`${lines.join('\n')}\n`);
}

export function toJson(value: unknown): string {
  return printableJson(JSON.stringify(value, null, 2));
}

const LONGEST_EXCERPT = 120;
const LONGEST_MESSAGE = 600;

/** Wide characters take two cells. */
function cellsOf(text: string): number {
  return text
    .replace(/[\p{Script=Han}\p{Script=Hangul}\u3000-\u30ff\uff01-\uff60]/gu, '  ')
    .replace(/\p{M}/gu, '').length;
}

function formatExcerpt({ excerpt, line, column: place = 1, range }: Problem | Note): string[] {
  if (excerpt === undefined) return [];
  // A word on a later line of its tag is not in the excerpt.
  const word = range?.start.line === line ? range : undefined;
  const column = word?.start.column ?? place;
  const shown = (text: string): string => printable(text.replaceAll('\t', '  '));
  const from = column > LONGEST_EXCERPT ? column - LONGEST_EXCERPT / 2 : 0;
  const before = (from > 0 ? '…' : '') + shown(excerpt.slice(from, column - 1));
  const after =
    shown(excerpt.slice(column - 1, column - 1 + LONGEST_EXCERPT)) +
    (excerpt.length >= column + LONGEST_EXCERPT ? '…' : '');
  const gutter = ' '.repeat(String(line).length);
  const end = Math.min(word?.end.column ?? 0, column + LONGEST_EXCERPT);
  const width = end > 0 ? cellsOf(shown(excerpt.slice(column - 1, end - 1))) : 0;
  return [
    `  ${errColors.dim(`${line} |`)} ${before}${after}`,
    `  ${errColors.dim(`${gutter} |`)} ${' '.repeat(cellsOf(before))}${errColors.red('^'.repeat(width || 1))}`,
  ];
}

function shortened(text: string): string {
  return printable(
    text.length > LONGEST_MESSAGE
      ? `${text.slice(0, LONGEST_MESSAGE / 2)}…${text.slice(-LONGEST_MESSAGE / 2)}`
      : text,
  );
}

const SEVERITY_COLORS = { error: 'red', warning: 'yellow', note: 'blue' } as const;

export function printProblems(problems: readonly (Problem | Note)[]): void {
  const blocks = problems.map((problem) => {
    const { severity, message, hint, file } = problem;
    const place = file === undefined ? '' : `${errColors.bold(printable(formatPlace(problem)))} `;
    const label = errColors[SEVERITY_COLORS[severity]](`${severity}:`);
    const lines = [`${place}${label} ${shortened(message)}`, ...formatExcerpt(problem)];
    if (hint) lines.push(`  ${errColors.cyan(shortened(hint))}`);
    return `${lines.join('\n')}\n${annotationOf(problem)}\n`;
  });
  wipeProgress();
  if (blocks.length > 0) process.stderr.write(blocks.join(''));
}

/** Prints a run's notes and problems, and where it failed a count and then `consequence`. */
export function printOutcome(
  { ok, problems, notes }: Pick<ScanResult, 'ok' | 'problems' | 'notes'>,
  consequence = '',
): void {
  // What has to be mended comes last, where the eye lands.
  printProblems([...notes, ...problems]);
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  if (ok || problems.length === 0) return;
  const count =
    errors > 0 ? plural(errors, 'error') : `${plural(problems.length, 'warning')} under --strict`;
  process.stderr.write(`${errColors.red(`${count}.`)}${consequence && ` ${consequence}`}\n`);
}

/** 2 for bad usage or config, 1 for any other failure. */
export function exitStatusOf({ ok, problems }: Pick<ScanResult, 'ok' | 'problems'>): number {
  if (ok) return 0;
  return problems.some(({ code }) => ['usage', 'config', 'missing-path'].includes(code)) ? 2 : 1;
}

let showsProgress = false;

/** Shows a count on a terminal once the process has run for a second. The next output wipes it. */
export function progressLine(): Progress | undefined {
  if (!process.stderr.isTTY) return undefined;
  let next = 1000;
  return (stage, done, total) => {
    if (performance.now() < (done === total ? 1000 : next)) return;
    next = performance.now() + 100;
    showsProgress = true;
    process.stderr.write(`\r\x1b[K${stage}: ${numeral(done)} of ${plural(total, 'file')}…`);
  };
}

function wipeProgress(): void {
  if (showsProgress) process.stderr.write('\r\x1b[K');
  showsProgress = false;
}
