import { unique } from '../../base/collections.js';
import type { Route } from '../../model/route.js';
import { labelOf, middlewareText, nameOf, placeText } from '../planning/old-app.js';
import { Comparison, type Difference } from '../proof/compare.js';
import { traceOf, type Probe, type Trace, type Visit } from '../proof/trace.js';
import type { ExpressLayer, Router } from '../reading/model.js';
import type { Trial } from './trial.js';

/** A request that the rewritten app treats differently. */
interface Failure extends Difference {
  probe: Probe;
  was: Trace;
  is: Trace;
}

/** The imported route that a visit belongs to, in the old app or the new. */
type RouteOf = (visit: Visit) => ExpressLayer | undefined;

/** Takes every probe through the rewritten app. `origins` has the old route behind each generated one. */
export function checkTraces(
  trial: Trial,
  app: Router,
  origins: ReadonlyMap<Route, ExpressLayer>,
): void {
  const { old, plan } = trial;
  const routeOf: RouteOf = ({ route, layer }) => {
    const own = route ? origins.get(route) : layer;
    return own && trial.imported.has(own) ? own : undefined;
  };
  const comparison = new Comparison(plan.removal.layers, old.trusted);
  const failures: Failure[] = [];
  for (const [probe, was] of old.traces) {
    const is = traceOf(app, probe, old.paths);
    const difference = comparison.between(was, is, probe);
    if (difference) failures.push({ ...difference, probe, was, is });
  }
  trial.hasFailed = failures.length > 0;

  // Where the wrong one of two imported routes answers, a priority may mend all that follows from it.
  const known = plan.adjustments.count;
  const handlersIn = ({ visits }: Trace): (ExpressLayer | undefined)[] =>
    visits.filter(({ role }) => role === 'handler').map(routeOf);
  for (const { was, is } of failures) {
    const [before, after] = [handlersIn(was), handlersIn(is)];
    const at = before.findIndex((layer, index) => layer !== after[index]);
    if (before[at] && after[at]) plan.adjustments.addBeaten(before[at], after[at]);
  }
  if (plan.adjustments.count === known)
    for (const failure of failures) blame(trial, failure, routeOf);
}

/** The routes that cause a failure: the one that the request meets, or else those behind the guard that differs. */
function culpritsOf(
  { plan }: Trial,
  { before, after, was, is }: Failure,
  routeOf: RouteOf,
): ExpressLayer[] {
  const met = [after ?? [], before ?? [], is.visits, was.visits].flat().map(routeOf).find(Boolean);
  if (met) return [met];
  const { chains } = plan;
  const guarded = chains.filter(({ middleware }) =>
    middleware.some(({ guard }) => guard === before?.layer),
  );
  const nearby = chains.filter(({ layer }) => layer.router === before?.layer.router);
  return unique(
    [guarded, nearby, chains].find(({ length }) => length > 0)!.map(({ layer }) => layer),
  );
}

function blame(trial: Trial, failure: Failure, routeOf: RouteOf): void {
  const { kind, before, after, probe, was, is } = failure;
  const routes = culpritsOf(trial, failure, routeOf);
  const leave = (reason: string): void => trial.leave(routes, reason);
  const request = `${probe.method} ${probe.path}`;
  const isOwn = !!before && routes.includes(before.layer);
  const name = before && middlewareText(before.layer);
  const subject = isOwn ? 'Its handler' : `The middleware ${name}`;
  const trusted = before && !isOwn && nameOf(before.layer);
  const advice = trusted ? `. If that does not matter, pass --trust ${trusted}` : '';

  if (kind === 'path')
    return leave(
      `${subject} may read req.path, which would be ${after!.view.path} in place of ${before!.view.path}${advice}`,
    );
  if (kind === 'params') return leave(`${subject} would get other route parameters${advice}`);
  if (kind === 'errors' && is.onError.length > was.onError.length)
    return leave('Its errors would reach an error handler that stands before it now');
  if (kind === 'errors')
    return leave(
      `Its errors go to ${middlewareText(was.onError[0]!.layer)}, which a generated route would not reach`,
    );

  const winner = was.visits.find(({ role }) => role === 'handler');
  const rival = winner && !routes.includes(winner.layer) && trial.old.routes.get(winner.layer)?.[0];
  if (rival || winner?.route)
    return leave(
      `It would take ${request} from ${rival ? `${labelOf(rival)} at ${placeText(rival.layer)}` : 'a generated route'}`,
    );

  const isTagged = trial.plan.chains.some(
    ({ layer, middleware }) =>
      routes.includes(layer) && middleware.some(({ guard }) => guard === before?.layer),
  );
  if (before && after?.route && (isOwn || isTagged)) {
    const what =
      kind === 'instance' ? 'instance of its middleware' : 'functions with the same arguments';
    return leave(`Its tags would not name the same ${what}`);
  }
  if (before && !isOwn)
    return leave(`${request} would no longer pass through ${name} as it does now`);
  if (after && !after.route && after.value)
    return leave(`If it called next(), ${middlewareText(after.layer)} would run for it once more`);
  return leave(`${request} would not take the same way through the app`);
}
