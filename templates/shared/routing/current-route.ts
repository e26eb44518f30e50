import type { Callback } from '../callback.js';
import { step } from '../framework.js';

export interface CurrentRoute {
  name?: string;
  /** As declared, such as `/users/{id}`. */
  path: string;
  methods: string[];
  action: string;
  /** What `@meta`, `@flag` and `@tag` say. */
  meta: Record<string, unknown>;
}

const CURRENT_ROUTE = Symbol.for('docroute.currentRoute');

/** The route that is answering a request. Pass it the first argument of a middleware or handler. */
export function currentRoute(request: object): CurrentRoute | undefined {
  return Reflect.get(request, CURRENT_ROUTE) as CurrentRoute | undefined;
}

/** Gives, for each key, the middleware that tells `currentRoute` about that route. */
export function describing<Key extends string>(
  routes: Record<Key, CurrentRoute>,
): (key: Key) => Callback {
  return (key) => step(([request]) => void Reflect.set(request, CURRENT_ROUTE, routes[key]));
}
