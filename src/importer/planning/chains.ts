import { isGuard } from '../proof/compare.js';
import { isReadable } from '../proof/express-paths.js';
import type { Placement } from '../proof/placements.js';
import { ownPaths } from '../proof/probes.js';
import { traceOf, type Visit } from '../proof/trace.js';
import type { Environment, ExpressLayer, Term } from '../reading/model.js';
import { SHARED } from '../reading/outside-uses.js';
import { flattened } from '../reading/values.js';
import { behaviourOf } from '../traits/behaviour.js';
import { isKnownTo } from '../traits/packages.js';
import { keyOf } from '../traits/identity.js';
import { excerptOf, labelOf, middlewareText, placeText, Refusal, type OldApp } from './old-app.js';

/** One address of a route, with what a request meets on its way there. */
export interface TracedRoute extends Placement {
  path: string;
  prefixes: string[];
  /** The environments that have it. */
  environments: Environment[];
  /** For each of those. */
  ways: Visit[][];
}

/** An address of a route that is to be imported, with the middleware that its tags will name. */
export interface Chain extends TracedRoute {
  /** `guard` is the layer of one that was not written in the route itself. */
  middleware: { term: Term; guard?: ExpressLayer }[];
  handler: Term;
}

/** The app's own layer through which something is reached. */
export function topLayerOf({ layer, mounts }: Pick<Placement, 'layer' | 'mounts'>): ExpressLayer {
  return mounts[0] ?? layer;
}

/** Throws a Refusal for what no place of `registerRoutes` could make up for. */
export function traceRoute(placement: Placement, old: OldApp): TracedRoute {
  const { layer, mounts, prefixes, path } = placement;
  for (const each of [...mounts, layer]) {
    const { escape, isApp } = each.router;
    const doubtful = each.conditions.find(({ doubt }) => doubt);
    if (doubtful?.doubt === SHARED)
      throw new Refusal(
        `The code at ${placeText(doubtful)} uses the app too, perhaps without this route, and would get it from registerRoutes`,
      );
    if (doubtful)
      throw new Refusal(
        `It is added under ${doubtful.doubt} that cannot be followed, at ${placeText(doubtful)}`,
      );
    if (escape)
      throw new Refusal(
        `Its router is used in a way that cannot be followed, at ${placeText(escape)}`,
      );
    if (each.source.file.startsWith('../'))
      throw new Refusal(`It is added in ${each.source.file}, which is outside the project`);
    if (isApp && each.router !== old.app)
      throw new Refusal(
        `It belongs to the app at ${placeText(each.router)}, which has settings of its own`,
      );
  }
  const patterns = [...prefixes, path];
  if (!patterns.every(isReadable))
    throw new Refusal(
      'Its path, or that of its mount, is a regular expression or is only known at run time',
    );
  if (patterns.some((each) => each.includes('*')))
    throw new Refusal(
      'Its path has a wildcard, whose value a generated route would get under another name or type',
    );
  if (patterns.some((each) => /[^!-~]/.test(each)))
    throw new Refusal(
      'Its path is not percent-encoded, so Express gives it no request, and a tag would open it',
    );
  const last = layer.functions.at(-1);
  if (!last || layer.functions.some((value) => behaviourOf(value).handlesErrors === 'yes'))
    throw new Refusal('It has an error handler of its own');
  if (layer.functions.some((value) => behaviourOf(value).skips === 'router'))
    throw new Refusal("It may leave its router with next('router')");

  const conditions = [...mounts, layer].flatMap((each) => each.conditions);
  const environments = old.environments.filter((it) => conditions.every(({ holds }) => holds!(it)));
  const ways = environments.map((environment) => wayTo(placement, environment, old));
  if (ways.length === 0) throw new Refusal('No environment has it');
  return { ...placement, prefixes: prefixes as string[], path: path as string, environments, ways };
}

function wayTo(placement: Placement, environment: Environment, old: OldApp): Visit[] {
  const { layer, mounts } = placement;
  const isOwn = (visit: Visit): boolean =>
    visit.layer === layer &&
    visit.mounts.every((it, at) => it === mounts[at]) &&
    visit.mounts.length === mounts.length;
  let winner: Visit | undefined;
  for (const path of ownPaths(placement)) {
    for (const method of layer.method ? [layer.method] : ['GET', 'POST']) {
      const { visits } = traceOf(old.app, { method, path, environment }, old.paths);
      const own = visits.findIndex(isOwn);
      const way = own < 0 ? visits : visits.slice(0, own);
      // A route that calls next() hands the request on, but two routes with one path are an error in tags.
      const first = way.find((it) => it.role === 'handler' && !it.isUnsure && !isGuard(it.layer));
      if (own >= 0 && !first) return way;
      winner ??= first;
    }
  }
  const rival = winner && !winner.route ? old.routes.get(winner.layer)?.[0] : undefined;
  throw new Refusal(
    winner
      ? `Its requests go first to ${rival ? `${labelOf(rival)} at ${placeText(rival.layer)}` : 'a generated route'}`
      : 'No request was found that reaches it',
  );
}

/** The guards of a route that come after `registerRoutes`, which stands before the layer numbered `from`. */
function guardsOn(way: Visit[], from: number, old: OldApp): ExpressLayer[] {
  const guards: ExpressLayer[] = [];
  for (const visit of way) {
    const { layer, role, value, isUnsure } = visit;
    if (layer.kind === 'param' && layer.router === old.app) continue;
    if (layer.kind === 'param')
      throw new Refusal(
        `The param() callback at ${placeText(layer)} runs for it, and no tag can name one`,
      );
    if (topLayerOf(visit).order < from || visit.route || guards.at(-1) === layer) continue;
    if (role === 'unknown')
      throw new Refusal(
        `It comes after ${excerptOf(layer)} at ${placeText(layer)}, which cannot be followed`,
      );
    if (!isGuard(layer)) continue;
    const name = middlewareText(layer);
    if (role === 'error') throw new Refusal(`The error handler ${name} stands before it`);
    if (isUnsure && layer.paths.every(isReadable))
      throw new Refusal(`The middleware ${name} runs under a condition`);
    if (isUnsure)
      throw new Refusal(
        `The middleware ${name} has a path that cannot be read, and may run for it`,
      );
    if (behaviourOf(value!).skips)
      throw new Refusal(`The middleware ${name} may call next('route') or next('router')`);
    if (layer.router === old.app && layer.paths.includes('/') && isKnownTo('parsesBody', value!))
      throw new Refusal(`The body parser ${name} would come after registerRoutes`);
    guards.push(layer);
  }
  return guards;
}

export function chainOf(traced: TracedRoute, from: number, old: OldApp): Chain {
  const to = topLayerOf(traced).order;
  const detour = old.detours.find(
    (it) => topLayerOf(it).order >= from && topLayerOf(it).order <= to,
  );
  if (detour)
    throw new Refusal(
      `The middleware ${middlewareText(detour.layer)} may change the URL or the method of a request on its way there`,
    );

  const [guards = [], ...others] = traced.ways.map((way) => guardsOn(way, from, old));
  const odd = [guards, ...others]
    .flat()
    .find((guard) => ![guards, ...others].every((it) => it.includes(guard)));
  if (odd) throw new Refusal(`The middleware ${middlewareText(odd)} runs under a condition`);

  const { items } = traced.layer;
  const middleware = [
    ...guards.flatMap((guard) => guard.items.map((term) => ({ term, guard }))),
    ...items.slice(0, -1).map((term) => ({ term })),
  ].filter(({ term }) => flattened(term.value).length > 0);
  const keys = middleware.map(({ term }) => keyOf(term.value));
  const twice = middleware.find((_, index) => keys.indexOf(keys[index]!) < index);
  if (twice)
    throw new Refusal(`${excerptOf(twice.term)} runs twice for it, and a tag would run it once`);
  return { ...traced, middleware, handler: items.at(-1)! };
}
