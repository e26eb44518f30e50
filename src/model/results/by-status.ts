import { remember } from '../../base/collections.js';
import type { Route } from '../route.js';
import type { ResponseNote } from './handler-notes.js';
import { outcomesOf, type HandlerOutcome } from './outcomes.js';
import type { RouteResults } from './route-results.js';

/** What a route's handler sends with one status. */
export interface StatusResult {
  /** What its result type says. */
  returned: HandlerOutcome[];
  /** What its `@response` tags with a type say. Where there are any, they stand in place of `returned`. */
  tagged: Map<ResponseNote, HandlerOutcome[]>;
}

/**
 * What a route sends, by the keys of an OpenAPI Responses Object: `200`, `4XX` or `default`. A
 * response is of the most specific key that covers its status. The document and `trimResults` both
 * read this, so that they agree.
 */
export function resultsByStatus(route: Route, results: RouteResults): Map<string, StatusResult> {
  const byStatus = new Map<string, StatusResult>();
  const at = (status: string): StatusResult =>
    remember(byStatus, status, () => ({ returned: [], tagged: new Map() }));
  const outcomes = results.outcomesOf(route.notes!);
  for (const outcome of outcomes) at(statusOf(outcome, route)).returned.push(outcome);

  // A reply whose status is any number may also have one of those that the handler names.
  const usual = String(route.status ?? 200);
  const anywhere = outcomes.filter(({ status, isOwn }) => status === 'any' && !isOwn);
  for (const [status, { returned }] of byStatus)
    if (status !== 'default' && status !== usual) returned.push(...anywhere);

  for (const note of route.notes!.responses) {
    if (note.type && !note.isBorrowed)
      at(note.status!).tagged.set(note, outcomesOf(results.typeOf(note.type), results.graph));
  }
  return byStatus;
}

function statusOf({ status, kind, isOwn }: HandlerOutcome, route: Route): string {
  if (status === 'any' || kind === 'failure') return 'default';
  return String(status ?? route.status ?? (kind !== 'empty' ? 200 : isOwn ? '2XX' : 204));
}
