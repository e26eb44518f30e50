import { andThen, isThenable, type Callback, type Method } from './callbacks.js';
import type { Incoming } from './framework.js';
import { locators } from './locators.js';
import type { Options } from './options.js';
import { deferred } from './steps.js';

type Instances = Map<unknown, unknown>;

/** Gives the instance of a class that serves a request. */
export interface Controller<T> {
  (request: Incoming): Promise<T>;
  /** A method, as a handler or middleware. */
  method<Name extends keyof T>(name: Name): MethodOf<T, Name>;
}

type MethodOf<T, Name extends keyof T> = T[Name] extends Callback ? T[Name] : Method;

/** The instances of each registration, and within that of each request. */
const scopes = new WeakMap<Options, { singletons: Instances; byRequest: WeakMap<Incoming, Instances> }>();

let latest: { kinds: boolean[]; resolve: unknown; singletons: Instances } | undefined;

/** An app's routes and listeners share their instances. Registering either again starts afresh. */
function singletonsFor(options: Options): Instances {
  const isListeners = 'isForListeners' in options;
  if (!latest || latest.kinds.includes(isListeners) || latest.resolve !== options.resolve)
    latest = { kinds: [], resolve: options.resolve, singletons: new Map() };
  latest.kinds.push(isListeners);
  return latest.singletons;
}

/** Builds a class, at once unless `scope` is `request`. `injected` marks a constructor that needs arguments. */
export function controller<T>(type: { prototype: T }, options: Options, traits?: { injected: true }): Controller<T> {
  const Class = type as unknown as new (...args: unknown[]) => object;
  const { resolve } = options;
  if (traits?.injected && !resolve)
    throw new Error(`The constructor of ${Class.name} needs arguments. Pass the option "resolve" to build it.`);
  const scope = scopes.get(options) ?? {
    singletons: singletonsFor(options),
    byRequest: new WeakMap<Incoming, Instances>(),
  };
  scopes.set(options, scope);
  const buildIn = (instances: Instances, request?: Incoming): unknown => {
    if (!instances.has(Class)) instances.set(Class, resolve ? resolve(Class, request) : new Class());
    return instances.get(Class);
  };
  const singleton = options.scope === 'request' ? undefined : buildIn(scope.singletons);

  const instanceFor = (request: Incoming): unknown => {
    if (options.scope !== 'request') return singleton;
    const instances = scope.byRequest.get(request) ?? new Map<unknown, unknown>();
    scope.byRequest.set(request, instances);
    return buildIn(instances, request);
  };
  const method = (name: PropertyKey): Callback => {
    if (options.scope !== 'request' && !isThenable(singleton)) return methodOf(singleton, name as never);
    const locate = (request: Incoming): Method | Promise<Method> =>
      andThen(instanceFor(request), (instance): Method => methodOf(instance, name as never));
    const handler = deferred(locate);
    locators.set(handler, locate);
    return handler;
  };
  return Object.assign((request: Incoming) => Promise.resolve(instanceFor(request)), { method }) as Controller<T>;
}

/** A method of an object, or a static one of a class, as a handler or middleware. */
export function methodOf<T, Name extends keyof T>(holder: T, name: Name): MethodOf<T, Name> {
  const method = (holder as T | undefined)?.[name];
  // An array of steps, as Hono's createHandlers() makes, is registered as it is.
  if (Array.isArray(method)) return method as never;
  if (typeof method !== 'function') throw new TypeError(`The handler ${String(name)} is not a function.`);
  return (method as Method).bind(holder) as never;
}

/** Lets a function be called whatever its type says, where docroute cannot see which parameters that type has. */
export function untyped(callback: unknown): (...args: unknown[]) => unknown {
  return callback as (...args: unknown[]) => unknown;
}
