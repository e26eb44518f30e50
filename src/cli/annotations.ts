import { resolve } from 'node:path';
import { posixRelative } from '../base/file-paths.js';
import type { Note, Problem } from '../model/problem.js';
import { printable } from '../text/printable.js';

const COMMANDS = { error: 'error', warning: 'warning', note: 'notice' };

function escaped(text: string, reserved: RegExp): string {
  return printable(text).replace(reserved, encodeURIComponent);
}

/** The line that makes GitHub Actions show a problem in a pull request; empty anywhere else. */
export function annotationOf(problem: Problem | Note): string {
  const { GITHUB_ACTIONS, GITHUB_WORKSPACE = '.' } = process.env;
  if (GITHUB_ACTIONS !== 'true') return '';
  const { severity, code, message, hint, file, line, column } = problem;
  const properties = Object.entries({
    // GitHub names files from the checkout's root, whichever folder the step runs in.
    file: file && posixRelative(resolve(GITHUB_WORKSPACE), resolve(file)),
    line,
    col: column,
    title: `docroute (${code})`,
  }).flatMap(([key, value]) => (value ? `${key}=${escaped(String(value), /[%:,]/g)}` : []));
  const text = [message, hint].flatMap((part) => (part ? escaped(part, /%/g) : [])).join('%0A');
  return `::${COMMANDS[severity]} ${properties.join(',')}::${text}\n`;
}
