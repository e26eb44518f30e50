import { groupBy } from '../base/collections.js';
import { toRouteInfo, type RouteInfo } from '../model/listing.js';
import { formatPath } from '../model/path/segments.js';
import type { Route } from '../model/route.js';
import type { Arranged } from '../model/table.js';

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
    route.validate,
    route.status,
    route.deprecated,
  ];
  return JSON.stringify(facts, (key, value: unknown) => (key === 'signed' ? undefined : value));
}

/** Those that only the first list has, and those that only the second has. */
function differences<T>(before: readonly T[], after: readonly T[]): [T[], T[]] {
  const removed = new Set(before);
  const added = after.filter((each) => !removed.delete(each));
  return [[...removed], added];
}

/** Compares the islands of two tables. */
export function compareTables(before: Arranged[], after: Arranged[]): RouteChanges {
  const keyOf = (route: Route): string => `${route.methods.join()} ${formatPath(route.segments)}`;
  // An island, or a file's route, that was not made again is the very same object.
  const [left, came] = differences(before, after).map((all) => all.flatMap(({ routes }) => routes));
  const [old, now] = differences(left!, came!).map(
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
