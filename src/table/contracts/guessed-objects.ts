import type { Problems } from '../../model/problem.js';
import type { Route } from '../../model/route.js';
import { graphOf, type TypeAnswer } from '../../model/types/request.js';
import { alternativesOf } from '../../model/types/walk.js';
import type { TypeReader } from '../../types/type-reader.js';
import { kindOfKeys } from '../wiring/calls/parameter-kinds.js';

/** Whether a type is plain data, which none of a framework's objects is. */
function isData(answer: TypeAnswer): boolean {
  const members = alternativesOf(answer.type, graphOf(answer)).filter(
    ({ kind }) => kind !== 'undefined' && kind !== 'null',
  );
  return (
    members.length > 0 &&
    members.every((node) =>
      node.kind === 'object'
        ? kindOfKeys(node.fields.map(({ name }) => name)) === 'data'
        : /^(?:array|tuple|string|number|boolean|bigint|literal)$/.test(node.kind),
    )
  );
}

/**
 * Reports each parameter that would get one of the framework's objects, though the checker finds
 * that its type is data, such as a row of a database.
 */
export async function checkGuessedObjects(
  routes: readonly Route[],
  types: TypeReader,
  problems: Problems,
): Promise<void> {
  const questions = routes.flatMap(
    ({ guesses, controller }) =>
      guesses?.map((guess) => ({ ...guess, controller: controller.file })) ?? [],
  );
  if (questions.length === 0) return;
  const { answers } = await types.answers(questions);
  questions.forEach(({ request: { file, line, column }, message, hint }, index) => {
    const answer = answers[index];
    if (answer && isData(answer))
      problems.error('unbound-parameter', { file, line, column }, message, hint);
  });
}
