import type { RouteResults } from './results/route-results.js';
import type { Form, Listener, Route } from './route.js';
import type { TypeNode } from './types/graph.js';

/** All by which the routes of one file can meet those of another. */
export interface Reach {
  paths: string[];
  /** The paths of its fallbacks, which are not among the others. */
  fallbacks: string[];
  names: string[];
}

/** Routes and their forms, both in match order. */
export interface Arranged {
  routes: Route[];
  forms: Form[];
}

export interface OpenIsland extends Arranged {
  /** The forms of its host's fallbacks. Their `after` has what they must follow in this island. */
  guests: Form[];
}

/** The routes of some files, which share no name with any others, and no request but with their host's fallbacks. */
export interface Island {
  /** Text that is the same for as long as its routes, their types and its host are. */
  edition: string;
  /** It has no host of its own. */
  host: Island | undefined;
  /** Reads its routes from the cache, and orders them. Most runs need that for few islands. */
  open(): OpenIsland;
}

/** Its `routes` and `forms` open every island, and the forms have no `after`. */
export interface RouteTable extends Readonly<Arranged> {
  islands: Island[];
  /** How many routes it has. */
  size: number;
  /** For each file that has routes, text that is the same for as long as those are, apart from their types. */
  editions: ReadonlyMap<string, string>;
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
