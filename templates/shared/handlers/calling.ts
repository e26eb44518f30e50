import { andThen, type Callback, type Method } from '../callback.js';
import type { Incoming } from '../exchange.js';
import { deferred } from '../framework.js';

export type Locate = (request: Incoming) => Method | PromiseLike<Method>;

/** For each handler whose controller is built later, how to get its method. */
export const locators = new WeakMap<Callback, Locate>();

export function located(locate: Locate): Callback {
  const handler = deferred(locate);
  locators.set(handler, locate);
  return handler;
}

export function locatorOf(handler: Callback): Locate {
  return locators.get(handler) ?? (() => handler as Method);
}

export function methodOf(holder: unknown, name: PropertyKey): Method {
  const method = (holder as Record<PropertyKey, unknown> | undefined)?.[name];
  // An array of steps, as Hono's createHandlers() makes, is registered as it is.
  if (Array.isArray(method)) return method as never;
  if (typeof method !== 'function')
    throw new TypeError(`The handler ${String(name)} is not a function.`);
  return (method as Method).bind(holder);
}

/** The methods of `T` by name, each with its own type. */
export type MethodsOf<T> = <Name extends keyof T>(
  name: Name,
) => T[Name] extends Callback ? T[Name] : Method;

/** The methods of an object, or the static methods of a class, by name. */
export function members<T>(holder: T): MethodsOf<T> {
  return (name) => methodOf(holder, name) as never;
}

/** The middleware of a handler that is an array. */
export function allButLast(steps: unknown): Callback[] {
  return [steps].flat(9).slice(0, -1) as Callback[];
}

/** The step that answers, of a handler that is an array. */
export function lastOf(steps: unknown): Method {
  return [steps].flat(9).pop() as Method;
}

/** A middleware's method, called with further arguments after the framework's own. */
export function withArguments(middleware: Callback, ...extra: unknown[]): Callback {
  const locate = locatorOf(middleware);
  return deferred((request) =>
    andThen(
      locate(request),
      (method) =>
        (...args: unknown[]) =>
          method(...args, ...extra),
    ),
  );
}

/** Runs a middleware's `terminate`. The response is gone, so a failure can only be logged. */
export async function runTerminate(
  terminate: Callback,
  request: Incoming,
  ...others: unknown[]
): Promise<void> {
  try {
    await (
      await locatorOf(terminate)(request)
    )(request, ...others);
  } catch (error) {
    console.error('A terminate method failed:', error);
  }
}
