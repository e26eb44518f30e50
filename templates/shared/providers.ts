import type { Exchange, Incoming } from './framework.js';
import type { Options } from './options.js';

/** Gives a value for the request. It gets as many of the framework's arguments as it needs. */
export type Getter<T> = (request: Incoming, ...others: unknown[]) => Promise<T>;

/** A type that says nothing is not held against the parameter that gets the value. */
export type Known<T> = unknown extends T ? never : T;

const valuesByRequest = new WeakMap<Incoming, Map<string, unknown>>();

/** Calls `make` once for each request and key, whichever routes the request passes through. */
export function oncePerRequest(request: Incoming, key: string, make: () => unknown): unknown {
  const values = valuesByRequest.get(request) ?? new Map<string, unknown>();
  valuesByRequest.set(request, values);
  if (!values.has(key)) values.set(key, make());
  return values.get(key);
}

/** The value that a `@provides` function gives for a token. Unless that is `optional`, undefined is an error. */
export function provider<T>(
  token: string,
  provide: (...exchange: Exchange) => T,
  need?: 'optional',
): Getter<Known<Awaited<T>>> {
  return async (...exchange) => {
    const value = await oncePerRequest(exchange[0], `provider ${token}`, () => provide(...(exchange as Exchange)));
    if (value !== undefined || need) return value as never;
    throw new Error(`@inject(${token}) or @middleware(${token}) needs a value, but its provider gave nothing.`);
  };
}

/** The type of a function's parameter, or unknown where the function's type does not show it. */
export type ParameterOf<F, Index extends number> = F extends (...args: infer All) => unknown
  ? FieldOf<All, `${Index}`>
  : unknown;

export type FieldOf<T, Key> = Key extends keyof NonNullable<T> ? NonNullable<T>[Key] : unknown;

/** The value that the option `services` has for a token. From a function, an `untyped` parameter may get none. */
export function service(token: string, { services }: Options, need?: 'optional' | 'untyped'): Getter<never> {
  if (typeof services === 'function') {
    return async (request) => {
      const value = await services(token, request);
      if (value !== undefined || need) return value as never;
      throw new Error(`@inject(${token}) is required, but the option "services" gave nothing.`);
    };
  }
  if (services?.[token] === undefined && need !== 'optional') {
    const fix = services ? `Add "${token}" to the option "services"` : 'Pass the option "services"';
    throw new Error(`A handler has @inject(${token}), but no function has @provides ${token}. ${fix}, or write one.`);
  }
  return () => Promise.resolve(services?.[token] as never);
}
