import { groupBy } from '../../base/collections.js';
import { InputError } from '../../base/errors.js';
import { describeRoute } from '../../model/listing.js';
import { formatPath, type Segment } from '../../model/path/segments.js';
import { parsePath } from '../../model/path/syntax.js';
import { formatPlace, hasErrors } from '../../model/problem.js';
import type { Call, Route } from '../../model/route.js';
import type { Chain } from '../planning/chains.js';
import { joinPaths } from '../proof/placements.js';
import type { ExpressLayer } from '../reading/model.js';
import type { Trial } from './trial.js';

/** Whether docroute takes the rewritten sources. An error that no imported route causes is thrown. */
export function checkProblems(trial: Trial): void {
  const { draft, rewritten, plan } = trial;
  if (draft.generated.size > 0) return;
  trial.hasFailed = true;
  // Without an error, it is `strict` that has stopped the run.
  const all = draft.problems.list();
  const problems = hasErrors(all) ? all.filter(({ severity }) => severity === 'error') : all;

  const { ignoreTags } = plan.adjustments;
  const known = ignoreTags.size;
  for (const { code, message } of problems) {
    const name = code === 'unknown-tag' ? /@([\w-]+)/.exec(message)?.[1] : undefined;
    if (name !== undefined) ignoreTags.add(name.toLowerCase());
  }
  if (ignoreTags.size > known) return;

  for (const problem of problems) {
    const { code, file = '', message, hint = 'Mend it, and import again.' } = problem;
    const routes = trial.routesAt(problem);
    const reason = `docroute would refuse the rewritten ${file}: ${message.replace(/\.$/, '')}`;
    if (routes.length === 0 && !rewritten.changes.has(file))
      throw new InputError(code, `${formatPlace(problem)} ${message}`.trim(), hint);
    trial.leave(routes.length > 0 ? routes : trial.imported, reason);
  }
}

function pathsOf({ prefixes, path }: Chain): string[] {
  return parsePath(joinPaths([...prefixes, path])).flatMap(spellings);
}

/** A path with and without each of its optional parameters. */
function spellings(segments: readonly Segment[]): string[] {
  let paths: Segment[][] = [[]];
  for (const segment of segments) {
    const isOptional = segment.kind === 'param' && segment.optional;
    const longer = paths.map((path) => [
      ...path,
      isOptional ? { ...segment, optional: false } : segment,
    ]);
    paths = isOptional ? [...longer, ...paths] : longer;
  }
  return paths.map(formatPath);
}

/** Why a handler with a `Call` is not called as Express called it. */
function issueOf({ native, arguments: args }: Call): string {
  return native || args.length === 0
    ? 'docroute would send what its handler returns, which Express ignores'
    : 'docroute would bind the parameters of its handler, and not pass (req, res, next)';
}

/**
 * Checks that the table has each imported route, with a handler that is called as Express called it,
 * and no new route besides. Returns the old route behind each new one.
 */
export function checkTable(trial: Trial): Map<Route, ExpressLayer> {
  const keyOf = (route: Route): string => `${route.controller.file} ${describeRoute(route)}`;
  const before = new Set(trial.old.generated?.table!.table.routes.map(keyOf));
  const added = trial.draft.table.routes.filter((route) => !before.has(keyOf(route)));
  const byPath = groupBy(
    added,
    ({ controller, segments }) => `${controller.file} ${spellings(segments)[0]}`,
  );
  const origins = new Map<Route, ExpressLayer>();

  for (const { chain, file, name } of trial.rewritten.handlers) {
    const { layer } = chain;
    const alike = pathsOf(chain)
      .flatMap((each) => byPath.get(`${file} ${each}`) ?? [])
      .filter(({ methods }) =>
        layer.method ? methods.join() === layer.method : methods.length > 1,
      );
    const named = alike.filter(({ action }) => action.split('.').at(-1) === name);
    const routes = named.length > 0 ? named : alike;
    for (const route of routes) origins.set(route, layer);

    const call = routes.find((route) => route.call)?.call;
    const issue =
      routes.length === 0 ? 'docroute would not find its handler' : call && issueOf(call);
    if (issue) trial.leave([layer], issue);
  }

  // No old comment says `@env local`. Such a route, as `init` writes one, opens nothing in production.
  const isStray = (route: Route): boolean => !origins.has(route) && route.env?.join() !== 'local';
  for (const route of trial.hasFailed ? [] : added.filter(isStray)) {
    const routes = trial.routesAt(route.place);
    if (routes.length === 0)
      throw new InputError(
        'unserved-route',
        `The tag at ${formatPlace(route.place)} makes ${describeRoute(route)}, which the app does not serve now, and which an import would open.`,
        'If the route is meant, generate the route files and call registerRoutes first. If not, remove the tag.',
      );
    trial.leave(routes, `Its tags would also make the route ${describeRoute(route)}`);
  }
  return origins;
}
