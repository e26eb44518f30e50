import { groupBy } from '../base/collections.js';
import { Problems } from '../model/problem.js';
import type { Form, Route } from '../model/route.js';
import type { Arranged, OpenIsland } from '../model/table.js';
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
 * `fallbacks` are those of a host, and are only linked. `declared` has none of its own then.
 */
export function arrange(
  declared: Route[],
  envDecided: boolean,
  problems: Problems,
  fallbacks: readonly Route[] = [],
): OpenIsland {
  const coexist = ({ env: a }: Route, { env: b }: Route): boolean =>
    envDecided || !a || !b || a.some((name) => b.includes(name));
  let guests: Form[] = [];
  const order = (routes: Route[], found: Problems): Form[] => {
    const named = settleImpliedNames(routes, coexist, found);
    checkNames(named, coexist, found);
    const { forms, root } = orderForms(named.concat(fallbacks));
    linkOverlaps(root);
    if (fallbacks.length > 0) guests = forms.splice(forms.findIndex(({ route }) => route.fallback));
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
  return { forms, routes: routesOf(forms), guests };
}

function routesOf(forms: readonly Form[]): Route[] {
  return forms.filter((form) => !isShortened(form)).map((form) => form.route);
}

/** The routes of several islands in one match order. `files` are those that declare them, in order. */
export function arrangeTogether(islands: readonly Arranged[], files: Iterable<string>): Arranged {
  if (islands.length === 1) return islands[0]!;
  const byFile = groupBy(
    islands.flatMap(({ routes }) => routes),
    ({ controller }) => controller.file,
  );
  const declared = [...files].flatMap(
    (file) => byFile.get(file)?.sort((a, b) => a.serial - b.serial) ?? [],
  );
  const { forms } = orderForms(declared);
  return { forms, routes: routesOf(forms) };
}
