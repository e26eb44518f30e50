import { Problems } from '../model/problem.js';
import type { Form, Route } from '../model/route.js';
import type { RouteTable } from '../model/table.js';
import {
  checkNames,
  checkReachable,
  dropDuplicates,
  mayHaveDuplicates,
  settleImpliedNames,
} from './conflicts.js';
import { isShortened, orderForms } from './order.js';
import { linkOverlaps } from './overlap.js';

/**
 * Puts routes into match order and reports those that clash.
 * `envDecided` says that `--env` has chosen the routes, so that all of them are registered together.
 */
export function arrange(
  declared: Route[],
  envDecided: boolean,
  problems: Problems,
): Pick<RouteTable, 'routes' | 'forms'> {
  const coexist = ({ env: a }: Route, { env: b }: Route): boolean =>
    envDecided || !a || !b || a.some((name) => b.includes(name));
  const order = (routes: Route[], found: Problems): Form[] => {
    const named = settleImpliedNames(routes, coexist, found);
    checkNames(named, coexist, found);
    const { forms, root } = orderForms(named);
    linkOverlaps(root);
    return forms;
  };
  // Duplicates are rare, and the overlaps show whether there can be any.
  const found = new Problems();
  let forms = order(declared, found);
  const distinct = mayHaveDuplicates(forms)
    ? dropDuplicates(declared, coexist, problems)
    : declared;
  if (distinct.length === declared.length) problems.absorb(found);
  else forms = order(distinct, problems);
  checkReachable(forms, envDecided, problems);
  return { forms, routes: forms.filter((form) => !isShortened(form)).map(({ route }) => route) };
}
