import type { RouteResults } from './results/route-results.js';
import type { Form, Listener, Route } from './route.js';
import type { TypeNode } from './types/graph.js';

export interface RouteTable {
  /** In match order. */
  routes: Route[];
  /** The forms of those routes, in match order too. */
  forms: Form[];
  listeners: Listener[];
  /** Some source imports docroute/http. */
  importsHttp: boolean;
  /** Only where the settings have `readsResults`. */
  results?: RouteResults;
  /** With `trimResults`: what each route's results are trimmed to. */
  trimmed?: ReadonlyMap<Route, TrimmedTypes>;
  /** Some source calls `currentRoute`, so every route has to describe itself. */
  readsCurrentRoute: boolean;
}

/** The type of a route's body as JSON carries it, by status: `200`, `4XX` or `default`. */
export type TrimmedTypes = ReadonlyMap<string, TypeNode>;
