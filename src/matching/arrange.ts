import type { Problems } from '../model/problem.js';
import type { Route, RouteTable } from '../model/route.js';
import { checkNames, checkReachable, dropDuplicates, settleImpliedNames } from './conflicts.js';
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
  const distinct = settleImpliedNames(
    dropDuplicates(declared, coexist, problems),
    coexist,
    problems,
  );
  checkNames(distinct, coexist, problems);
  const { forms, root } = orderForms(distinct);
  linkOverlaps(root);
  checkReachable(forms, envDecided, problems);
  return { forms, routes: forms.filter((form) => !isShortened(form)).map((form) => form.route) };
}
