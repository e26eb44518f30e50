import type { Problems } from '../../model/problem.js';
import type { TypeAnswer } from '../../model/types/request.js';
import { garbledText } from './garbled-text.js';
import type { OpenArgument } from './open-argument.js';

const REPORTS = { error: 'error', warning: 'warn', note: 'note' } as const;

/** Reports whatever looks like a rule in an argument's type, and is not enforced. */
export function reportIssues(open: OpenArgument, answer: TypeAnswer, problems: Problems): void {
  // A parameter with a `@from…` tag gets only a note, since released projects have such parameters
  // with faulty constraint tags.
  const ofMistakes = open.argument.signature.byName ? 'error' : 'note';
  const issues = [answer, ...answer.named].flatMap((each) => each.issues ?? []);
  for (const { place, message, hint, severity } of issues)
    problems[REPORTS[severity ?? ofMistakes]]('invalid-constraint', place, message, hint);
  for (const { place, message, hint } of garbledText(answer, open.request))
    problems[ofMistakes]('encoding', place, message, hint);
}
