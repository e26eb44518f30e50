import { INSTALL_ITS_PACKAGE } from '../../base/runtime.js';
import type { Problems } from '../../model/problem.js';
import { valuesIn, type HandlerOutcome } from '../../model/results/outcomes.js';
import type { RouteResults } from '../../model/results/route-results.js';
import type { Route } from '../../model/route.js';
import type { TypeNode } from '../../model/types/graph.js';
import { childrenOf } from '../../model/types/walk.js';
import { plural } from '../../text/words.js';

/** A part of a result whose fields cannot be told. */
interface Gap {
  node: TypeNode;
  path: string[];
}

/**
 * Result types such as `unknown` and `Record<string, any>`, by which an author says that any field
 * may be sent.
 */
const OPEN = /^(?:unknown|object|Record<string, *(?:unknown|any)>)(?:\[\])?$/;

/**
 * The shallowest part of a result whose fields are not known. A field that is declared as `unknown`
 * is meant to be sent whole, and does not count.
 */
function gapIn(root: TypeNode, isWritten: boolean, results: RouteResults): Gap | undefined {
  const steps = [{ node: root, path: [] as string[], isWritten }];
  const seen = new Set<string>();
  let open: Gap | undefined;
  for (const { node, path, isWritten } of steps) {
    if (node.kind === 'opaque' && node.reason === 'unresolved') return { node, path };
    if (node.kind === 'opaque' || (node.kind === 'unknown' && (!isWritten || path.length === 0)))
      open ??= { node, path };
    else if (node.kind !== 'ref') {
      for (const [key, child] of childrenOf(node))
        steps.push({ node: child, path: key === undefined ? path : [...path, key], isWritten });
    } else if (!seen.has(node.id)) {
      seen.add(node.id);
      steps.push({ node: results.json.get(node.id).type, path, isWritten: true });
    }
  }
  return open;
}

function reportGap({ node, path }: Gap, route: Route, problems: Problems): void {
  const { place, result, transform } = route.notes!;
  const whole = transform
    ? `What the transform of ${route.action} gives`
    : `The result of ${route.action}`;
  const subject =
    path.length > 0
      ? `"${path.join('.')}" in ${whole.replace(/^./, (first) => first.toLowerCase())}`
      : whole;
  const declare = `Declare the result type of ${transform ? 'the transform' : route.action}`;
  if (node.kind === 'opaque' && node.reason === 'unresolved') {
    problems.error(
      'untrimmed-result',
      node.name ? (node.place ?? place) : place,
      `${subject} has ${node.name ? `the type ${node.name}, which` : 'a type that'} cannot be found, so trimResults cannot tell its fields.`,
      `Import or declare the type, and ${INSTALL_ITS_PACKAGE}`,
    );
  } else if (node.kind === 'opaque') {
    problems.warn(
      'untrimmed-result',
      place,
      `${subject} has the type ${node.name}, whose fields cannot be told, so it is sent untrimmed.`,
      `${declare} as the plain data that is to be sent.`,
    );
  } else {
    const { written = '' } = transform?.result ?? result ?? {};
    const isMeant = OPEN.test(written);
    problems[isMeant ? 'note' : 'warn'](
      'untrimmed-result',
      place,
      `${subject} has the type ${isMeant ? written : 'any or unknown'}, so it is sent untrimmed.`,
      `${declare}${isMeant ? '' : ', or write unknown there to send all of it'}.`,
    );
  }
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
    'Return the value, with reply() for a status or headers.',
  );
}

/** The type to which each route's result is trimmed. Whatever would go out untrimmed is reported. */
export function planTrimming(
  routes: readonly Route[],
  results: RouteResults,
  problems: Problems,
): Map<Route, TypeNode> {
  const plan = new Map<Route, TypeNode>();
  const own: Route[] = [];
  for (const route of routes) {
    const { answers, place, result, transform } = route.notes!;
    const outcomes = results.outcomesOf(route.notes!);
    const isOwn = (outcome: HandlerOutcome): boolean =>
      !!outcome.isOwn || outcome.kind === 'response';
    if (outcomes.some((outcome) => isOwn(outcome) && outcome.kind === 'json')) {
      problems.warn(
        'untrimmed-result',
        place,
        `${route.action} has a type for what it sends, but sends that itself, so trimResults cannot trim it.`,
        'Return the value, with reply() for a status or headers.',
      );
    } else if (outcomes.some(isOwn)) own.push(route);
    if (answers === 'itself') continue;

    const sent = outcomes.filter((outcome) => !isOwn(outcome));
    const values = valuesIn(sent, 'json', 'events');
    if (!values) {
      // A result typed as `string` or `void` may still be an object that came as `any`, so the
      // handler's body has to rule that out.
      if (transform || (route.call!.returns ?? 'literal') !== 'literal')
        plan.set(route, { kind: 'undefined' });
      continue;
    }
    const type = results.json.of(values);
    const written = (transform?.result ?? result)?.written;
    const gap: Gap | undefined = OPEN.test(written ?? '')
      ? { node: { kind: 'unknown' }, path: [] }
      : gapIn(type, written !== undefined, results);
    if (gap) reportGap(gap, route, problems);
    if (type.kind !== 'unknown' && type.kind !== 'opaque') plan.set(route, type);
  }
  reportOwn(own, problems);
  return plan;
}
