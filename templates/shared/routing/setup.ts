import { andThen, isThenable, type Callback } from '../callback.js';
import type { Incoming } from '../exchange.js';
import { located, methodOf, type MethodsOf } from '../handlers/calling.js';

export type Constructor = new (...args: unknown[]) => object;

export interface Options {
  /** Which `@env` routes to register. Default: APP_ENV, then NODE_ENV. */
  env?: string | readonly string[] | undefined;
  /** Builds controllers and middleware classes. Default: `new Class()`. */
  resolve?(this: void, Class: Constructor, request?: Incoming): unknown;
  /** `request` builds them anew for each request. */
  scope?: 'singleton' | 'request' | undefined;
  /** Gives the values for `@inject`. */
  services?(token: string, request: Incoming): unknown;
  /** Answers 405, with an Allow header, where only the method is wrong. */
  methodNotAllowed?: boolean | undefined;
  /** `problem` answers every failure of these routes with a problem document. */
  errors?: 'problem' | undefined;
  /** With `errors`, it gets the failures whose message is hidden. Default: console.error. */
  onError?(this: void, error: Error, request: Incoming): unknown;
  /** The most bytes that a body with files may have. Default: 10 MiB. */
  uploadLimit?: number | undefined;
}

export interface Services {
  options: Options;
  /** The methods of a class's instance, by name. `injected` marks a constructor with arguments. */
  controller: <T>(Class: { prototype: T }, traits?: { injected: true }) => MethodsOf<T>;
  inEnv: (...names: string[]) => boolean;
}

export function variable(name: string): string | undefined {
  const runtime = globalThis as { process?: { env?: Record<string, string | undefined> } };
  return runtime.process?.env?.[name] || undefined;
}

let latest: { users: string[]; resolve: unknown; instances: Map<unknown, unknown> } | undefined;

/** An app's routes and listeners share their controllers. Registering either again starts afresh. */
function instancesFor(user: string, resolve: unknown): Map<unknown, unknown> {
  if (!latest || latest.users.includes(user) || latest.resolve !== resolve)
    latest = { users: [], resolve, instances: new Map() };
  latest.users.push(user);
  return latest.instances;
}

export function services(options: Options, user = 'routes'): Services {
  if (![undefined, 'singleton', 'request'].includes(options.scope))
    throw new TypeError('The option "scope" takes "singleton" or "request".');
  const instances = instancesFor(user, options.resolve);
  const env = String(options.env ?? variable('APP_ENV') ?? variable('NODE_ENV') ?? '');
  const active = env.split(',').map((name) => name.trim().toLowerCase());
  const perRequest = new WeakMap<Incoming, Map<unknown, unknown>>();

  const build = (Class: Constructor, built: Map<unknown, unknown>, request?: Incoming): unknown => {
    if (!built.has(Class))
      built.set(Class, options.resolve ? options.resolve(Class, request) : new Class());
    return built.get(Class);
  };

  const method = (type: object, name: PropertyKey, traits?: { injected: true }): Callback => {
    const Class = type as Constructor;
    if (traits?.injected && !options.resolve) {
      throw new Error(
        `The constructor of ${Class.name} needs arguments. Pass the option "resolve" to build it.`,
      );
    }
    if (options.scope === 'request') {
      return located((request) => {
        const built = perRequest.get(request) ?? new Map<unknown, unknown>();
        perRequest.set(request, built);
        return andThen(build(Class, built, request), (instance) => methodOf(instance, name));
      });
    }
    const instance = build(Class, instances);
    if (!isThenable(instance)) return methodOf(instance, name);
    return located(() => instance.then((ready) => methodOf(ready, name)));
  };

  return {
    options: { ...options },
    inEnv: (...names) => names.some((name) => active.includes(name)),
    controller: (type, traits) => (name) => method(type, name, traits) as never,
  };
}

const made = new WeakMap<Options, Map<string, unknown>>();

/** Calls a middleware factory once, for routes in several files that share its result. */
export function shared<T>(options: Options, key: string, make: () => T): T {
  const results = made.get(options) ?? new Map<string, unknown>();
  made.set(options, results);
  if (!results.has(key)) results.set(key, make());
  return results.get(key) as T;
}
