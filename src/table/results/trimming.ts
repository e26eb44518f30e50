import type { Problems } from '../../model/problem.js';
import type { JsonTypes } from '../../model/results/as-json.js';
import { resultsByStatus, type StatusResult } from '../../model/results/by-status.js';
import { valuesIn, type HandlerOutcome } from '../../model/results/outcomes.js';
import type { RouteResults } from '../../model/results/route-results.js';
import type { Route } from '../../model/route.js';
import type { TrimmedTypes } from '../../model/table.js';
import type { TypeNode } from '../../model/types/graph.js';
import { unionOf } from '../../model/types/union.js';
import { alternativesOf } from '../../model/types/walk.js';
import { plural } from '../../text/words.js';
import { reportUntrimmable, type TypeSource } from './untrimmable.js';

const RETURN_IT = 'Return the value, with reply() for a status or headers.';

function isOwn(outcome: HandlerOutcome): boolean {
  return !!outcome.isOwn || outcome.kind === 'response';
}

function isWhole({ kind }: TypeNode): boolean {
  return kind === 'unknown' || kind === 'opaque';
}

/** The types to which each route's results are trimmed. Whatever would go out untrimmed is reported. */
export function planTrimming(
  routes: readonly Route[],
  results: RouteResults,
  problems: Problems,
): Map<Route, TrimmedTypes> {
  const plan = new Map<Route, TrimmedTypes>();
  const own: Route[] = [];
  for (const route of routes) {
    const { answers, place, transform } = route.notes!;
    const byStatus = resultsByStatus(route, results);
    const outcomes = [...byStatus.values()].flatMap(({ returned }) => returned);
    if (outcomes.some((outcome) => isOwn(outcome) && outcome.kind === 'json')) {
      const message = `${route.action} has a type for what it sends, but sends that itself, so trimResults cannot trim it.`;
      problems.warn('untrimmed-result', place, message, RETURN_IT);
    } else if (outcomes.some(isOwn)) own.push(route);
    if (answers === 'itself') continue;

    const types = typesOf(route, byStatus, results.json, problems);
    if (![...types.values()].every(isWhole)) plan.set(route, types);
    // A result typed as `string` or `void` may still be an object that came as `any`, so the
    // handler's body has to rule that out.
    else if (types.size === 0 && (transform || (route.call!.returns ?? 'literal') !== 'literal'))
      plan.set(route, new Map([['default', { kind: 'undefined' }]]));
  }
  reportOwn(own, problems);
  return plan;
}

/** The type for each status with which a route's handler may return data. */
function typesOf(
  route: Route,
  byStatus: ReadonlyMap<string, StatusResult>,
  json: JsonTypes,
  problems: Problems,
): Map<string, TypeNode> {
  const dataIn = (outcomes: HandlerOutcome[] = []): TypeNode | undefined => {
    const values = valuesIn(
      outcomes.filter((each) => !isOwn(each)),
      'json',
      'events',
    );
    return values && json.of(values);
  };
  const returns = new Map([...byStatus].map(([status, each]) => [status, dataIn(each.returned)]));
  // A result of an unknown type may be a reply with any status.
  const isUntold = [...returns.values()].some((type) => type?.kind === 'unknown');
  const anywhere = isUntold ? ({ kind: 'unknown' } as const) : returns.get('default');

  const types = new Map<string, TypeNode>();
  const untagged = new Set<TypeNode>();
  for (const [status, { tagged }] of byStatus) {
    const returned = returns.get(status);
    const possible = returned ?? anywhere;
    // A tag may be about an error that is thrown, or that a middleware sends.
    if (!possible) continue;
    const declared: TypeNode[] = [];
    for (const [{ type: request, place }, outcomes] of tagged) {
      const type = dataIn(outcomes);
      if (!type) continue;
      const subject = `the @response ${status} of ${route.action}`;
      const source = { subject, fix: 'Declare its type', written: request!.written, place };
      reportUntrimmable(type, { ...source, isTag: true }, json, problems);
      if (!isWhole(type)) declared.push(type);
    }
    const fits = declared.some((type) => mayDescribe(type, possible, json));
    if (declared.length > 0 && !fits && returned) {
      problems.warn(
        'untrimmed-result',
        [...tagged.keys()][0]!.place,
        `The type of @response ${status} has nothing in common with what ${route.action} sends, so trimResults cannot trim to it.`,
        'Write the type of the whole body there, such as {User[]} for a list.',
      );
    }
    if (fits) types.set(status, unionOf(declared));
    else if (returned) {
      types.set(status, returned);
      untagged.add(returned);
    }
  }
  if (isUntold && !types.has('default')) types.set('default', { kind: 'unknown' });
  for (const type of untagged) reportUntrimmable(type, resultOf(route), json, problems);
  return types;
}

/** False where a tag's type is plainly not that of the body, as with `{User}` for a list of users. */
function mayDescribe(tagged: TypeNode, returned: TypeNode, json: JsonTypes): boolean {
  const isList = ({ kind }: TypeNode): boolean => kind === 'array' || kind === 'tuple';
  return alternativesOf(returned, json).some((body) =>
    alternativesOf(tagged, json).some((type) => {
      if (isWhole(body) || isWhole(type)) return true;
      if (isList(body) || isList(type)) return isList(body) && isList(type);
      if (body.kind !== 'object' || type.kind !== 'object') return body.kind !== 'object';
      if (body.index ?? type.index) return true;
      if (body.fields.length === 0 || type.fields.length === 0) return true;
      return type.fields.some(({ name }) => body.fields.some((field) => field.name === name));
    }),
  );
}

function resultOf({ action, notes }: Route): TypeSource {
  const { place, result, transform } = notes!;
  return {
    subject: transform ? `what the transform of ${action} gives` : `the result of ${action}`,
    fix: `Declare the result type of ${transform ? 'the transform' : action}`,
    written: (transform?.result ?? result)?.written,
    place,
  };
}

function reportOwn(routes: Route[], problems: Problems): void {
  const [first] = routes;
  if (!first) return;
  const others = new Set(routes.map(({ action }) => action)).size - 1;
  const who = others > 0 ? `${first.action} and ${plural(others, 'other handler')}` : first.action;
  problems.note(
    'untrimmed-result',
    first.notes!.place,
    `${who} can answer through the framework or with a Response, which trimResults does not trim.`,
    RETURN_IT,
  );
}
