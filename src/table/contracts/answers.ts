import type { InputError } from '../../base/errors.js';
import type { Problems } from '../../model/problem.js';
import type { TypeAnswer } from '../../model/types/request.js';
import type { Question } from '../../types/type-reader.js';

/** The answers to some questions about types, in their order. */
export interface Answered {
  answers: (TypeAnswer | undefined)[];
  /** Why some have no answer. */
  failure?: InputError;
}

/** Reports a failure once, at the first question that it has left open. */
export function reportUnanswered(
  questions: readonly Question[],
  { answers, failure }: Answered,
  problems: Problems,
): void {
  const unanswered = questions[answers.indexOf(undefined)];
  if (!unanswered || !failure) return;
  const { file, line, column } = unanswered.request;
  problems.error(failure.code, { file, line, column }, failure.message, failure.hint);
}
