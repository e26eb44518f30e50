import { formatPlace, type Note, type Problem } from '../model/problem.js';
import { printable } from '../text/printable.js';

/** A problem with its place and its fix, on one line. */
export function problemLine(problem: Problem | Note): string {
  return printable(`${formatPlace(problem)} ${problem.message} ${problem.hint ?? ''}`.trim());
}

/** For a caller that has no way to return problems. `what` is what docroute could not do. */
export function failure(what: string, problems: Problem[]): Error {
  const message = `docroute could not ${what}:\n${problems.map(problemLine).join('\n')}`;
  return Object.assign(new Error(message), { problems });
}
