import { contractsOf } from '../../model/listing.js';
import type { Problems } from '../../model/problem.js';
import { requestsOf, RouteResults } from '../../model/results/route-results.js';
import type { Route } from '../../model/route.js';
import type { NamedType, TypeNode } from '../../model/types/graph.js';
import type { TypeRequest } from '../../model/types/request.js';
import type { Answered, Question } from '../../types/type-reader.js';
import { reportUnanswered } from '../contracts/answers.js';

/** The types that have to be read for the `HandlerNotes` of some routes. */
export function resultQuestionsOf(routes: readonly Route[]): Question[] {
  const questions: Question[] = [];
  for (const { notes, controller } of routes) {
    if (!notes) continue;
    for (const request of requestsOf(notes))
      questions.push({ request, controller: controller.file });
  }
  return questions;
}

/** Joins the result types that were read with the routes' request types, in one graph. */
export function resultsFrom(
  questions: readonly Question[],
  answered: Answered,
  routes: readonly Route[],
  problems: Problems,
): RouteResults {
  reportUnanswered(questions, answered, problems);
  const graph = new Map<string, NamedType>();
  const takeIn = (all: readonly NamedType[]): void => {
    for (const named of all) if (!graph.has(named.id)) graph.set(named.id, named);
  };
  for (const { declared, signature } of routes.flatMap(contractsOf))
    if (declared) takeIn(signature!.answer?.named ?? []);
  const types = new Map<TypeRequest, TypeNode>();
  answered.answers.forEach((answer, index) => {
    if (!answer) return;
    types.set(questions[index]!.request, answer.type);
    takeIn(answer.named);
  });
  return new RouteResults(graph, types);
}
