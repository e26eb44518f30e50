import { andThen, type Callback, type Method } from './callbacks.js';
import { locatorOf } from './locators.js';
import type { Options } from './options.js';
import { deferred } from './steps.js';

/** A middleware's method, called with further arguments after the framework's own. */
export function withArguments(middleware: Callback, ...extra: unknown[]): Callback {
  const locate = locatorOf(middleware);
  return deferred((request) =>
    andThen(locate(request), (method): Method => {
      return (...args) => method(...args, ...extra);
    }),
  );
}

/** The middleware of a handler that is an array. */
export function allButLast(steps: unknown): Callback[] {
  return [steps].flat(9).slice(0, -1) as Callback[];
}

/** The step that answers, of a handler that is an array. */
export function lastOf(steps: unknown): Method {
  return [steps].flat(9).pop() as Method;
}

const factoryResults = new WeakMap<Options, Map<string, unknown>>();

/** Calls a middleware factory once, for routes in several files that share its result. */
export function shared<T>(options: Options, key: string, make: () => T): T {
  const results = factoryResults.get(options) ?? new Map<string, unknown>();
  factoryResults.set(options, results);
  if (!results.has(key)) results.set(key, make());
  return results.get(key) as T;
}
