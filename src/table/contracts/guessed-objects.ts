import type { Problems } from '../../model/problem.js';
import type { Route } from '../../model/route.js';
import type { TypeNode } from '../../model/types/graph.js';
import { graphOf, type TypeAnswer } from '../../model/types/request.js';
import { alternativesOf } from '../../model/types/walk.js';
import type { TypeReader } from '../../types/type-reader.js';
import { kindOfKeys } from '../wiring/calls/parameter-kinds.js';

/** Undefined for a type that says nothing, or cannot be found. */
function isData(answer: TypeAnswer): boolean | undefined {
  const members = alternativesOf(answer.type, graphOf(answer)).filter(
    ({ kind }) => kind !== 'undefined' && kind !== 'null',
  );
  const isUnread = (node: TypeNode): boolean =>
    node.kind === 'unknown' || (node.kind === 'opaque' && node.reason === 'unresolved');
  if (members.length === 0 || members.some(isUnread)) return undefined;
  return members.every((node) =>
    node.kind === 'object'
      ? kindOfKeys(node.fields.map(({ name }) => name)) === 'data'
      : /^(?:array|tuple|string|number|boolean|bigint|literal)$/.test(node.kind),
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
    const place = { file, line, column };
    const verdict = answer && isData(answer);
    if (verdict) problems.error('unbound-parameter', place, message, hint);
    else if (verdict === undefined)
      problems.note(
        'unbound-parameter',
        place,
        `${message} So it gets the framework's own object.`,
        hint,
      );
  });
}
