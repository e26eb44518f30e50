import { groupBy } from '../base/collections.js';
import { listedGuards, toRouteInfo, type RouteInfo } from '../model/listing.js';
import { formatPath } from '../model/path/segments.js';
import type { Route } from '../model/route.js';

/** How the table differs from that of the last run that succeeded. */
export interface RouteChanges {
  added: RouteInfo[];
  removed: RouteInfo[];
  /** The same methods and path, with something else different. */
  changed: (RouteInfo & { before: RouteInfo })[];
}

/** All that tells one route from another, leaving out the lines on which things were written. */
function fingerprint(route: Route): string {
  const facts = [
    { ...toRouteInfo(route), source: route.place.file },
    route.call,
    route.middleware.map(({ provided }) => provided),
    route.validate,
    route.status,
    route.deprecated,
  ];
  return JSON.stringify(facts, (key, value: unknown) =>
    key === 'signature' || key === 'place' ? undefined : value,
  );
}

/** Those that only the first list has, and those that only the second has. */
function differences<T>(before: readonly T[], after: readonly T[]): [T[], T[]] {
  const removed = new Set(before);
  const added = after.filter((each) => !removed.delete(each));
  return [[...removed], added];
}

export function compareTables(before: readonly Route[], after: readonly Route[]): RouteChanges {
  const keyOf = (route: Route): string => `${route.methods.join()} ${formatPath(route.segments)}`;
  // The routes of a file that was not built again are the very same objects.
  const [old, now] = differences(before, after).map(
    (routes) => new Map(routes.map((route) => [fingerprint(route), route])),
  ) as [Map<string, Route>, Map<string, Route>];
  const gone = groupBy(
    [...old].flatMap(([print, route]) => (now.has(print) ? [] : route)),
    keyOf,
  );
  const changes: RouteChanges = { added: [], removed: [], changed: [] };
  for (const [print, route] of now) {
    if (old.has(print)) continue;
    const earlier = gone.get(keyOf(route))?.shift();
    if (earlier) changes.changed.push({ ...toRouteInfo(route), before: toRouteInfo(earlier) });
    else changes.added.push(toRouteInfo(route));
  }
  changes.removed = [...gone.values()].flat().map(toRouteInfo);
  return changes;
}

/** The labels of the guards that a route ran before, and now runs neither as middleware nor by `@inject`. */
export function droppedGuards(before: RouteInfo, after: RouteInfo): string[] {
  const left = listedGuards(after);
  const take = (index: number): boolean => index >= 0 && left.splice(index, 1).length > 0;
  return listedGuards(before)
    .filter((old) => !take(left.findIndex(({ label }) => label === old.label)))
    .filter((old) => !take(left.findIndex(({ name }) => name === old.name)))
    .map(({ label }) => label);
}
