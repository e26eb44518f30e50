import type { Problems } from '../../model/problem.js';
import { requestsOf, RouteResults } from '../../model/results/route-results.js';
import type { Route } from '../../model/route.js';
import type { TypeGraph, TypeNode } from '../../model/types/graph.js';
import type { TypeRequest } from '../../model/types/request.js';
import type { Question } from '../../types/type-reader.js';
import { reportUnanswered, type Answered } from '../contracts/answers.js';

/** The types that the notes of some routes ask for. */
export function resultQuestionsOf(routes: readonly Route[]): Question[] {
  return routes.flatMap(({ notes, controller }) =>
    notes ? requestsOf(notes).map((request) => ({ request, controller: controller.file })) : [],
  );
}

/** Puts the answers to those questions together with the types of the requests. */
export function resultsFrom(
  questions: readonly Question[],
  answered: Answered,
  requestTypes: TypeGraph,
  problems: Problems,
): RouteResults {
  reportUnanswered(questions, answered, problems);
  const graph = new Map(requestTypes);
  const types = new Map<TypeRequest, TypeNode>();
  answered.answers.forEach((answer, index) => {
    if (!answer) return;
    types.set(questions[index]!.request, answer.type);
    for (const named of answer.named) if (!graph.has(named.id)) graph.set(named.id, named);
  });
  return new RouteResults(graph, types);
}
