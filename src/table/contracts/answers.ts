import type { Problems } from '../../model/problem.js';
import type { Answered, Question } from '../../types/type-reader.js';

/** Reports a failure of the type checker once, at the first type that it left unread. */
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
