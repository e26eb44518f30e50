/** A handler or middleware. Each may declare its own narrower types for the framework's arguments. */
export type Callback = (...args: never[]) => unknown;

/** One handler or middleware, or several, as a factory may return. */
export type Steps = Callback | readonly Callback[];

export type Method = (...args: unknown[]) => unknown;

// prettier-ignore
export type Verb = 'get' | 'head' | 'post' | 'put' | 'patch' | 'delete' | 'options' | 'acl' | 'bind' | 'checkout'
  | 'connect' | 'copy' | 'link' | 'lock' | 'm-search' | 'merge' | 'mkactivity' | 'mkcalendar' | 'mkcol' | 'move'
  | 'notify' | 'propfind' | 'proppatch' | 'purge' | 'query' | 'rebind' | 'report' | 'search' | 'source' | 'subscribe'
  | 'trace' | 'unbind' | 'unlink' | 'unlock' | 'unsubscribe';

export type Params = Record<string, string | undefined>;

export type RequestPart = 'params' | 'query' | 'headers' | 'body';

/** What to send. `value` is text, bytes, JSON data, or undefined for no content. `type` is the content type. */
export type Answer = { value: unknown; status?: number | undefined; type?: string | undefined };

/** Passes an object to a parameter that may declare a narrower type for it, as a handler may for a request. */
export const asDeclared = (object: unknown): never => object as never;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === 'function';
}

/** Like `await`, but stays synchronous where it can. */
export function andThen<T, U>(value: T | PromiseLike<T>, next: (value: T) => U): U | Promise<U> {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}

/** Frameworks lose a rejection that is not an Error, or take it for success. */
export function toError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  const error = new Error(typeof thrown === 'string' ? thrown : 'A handler or middleware failed.');
  return typeof thrown === 'object' ? Object.assign(error, thrown) : error;
}
