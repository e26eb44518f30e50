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
  /** With `trimResults`: the type that each route's result is trimmed to, as JSON carries it. */
  trimmed?: ReadonlyMap<Route, TypeNode>;
  /** Some source calls `currentRoute`, so every route has to describe itself. */
  readsCurrentRoute: boolean;
}
