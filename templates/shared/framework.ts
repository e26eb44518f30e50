/*
 * What the shared support code needs from a target. A project's support file is put together from
 * top-level declarations by name, and a target's own take the place of those in this folder.
 * Those that are only declared here have no default.
 */
import type { Callback, Method } from './callback.js';
import type { Answer, Check, Exchange, Incoming, RequestPart } from './exchange.js';

/** A handler or middleware that finds the method to run on each request. */
export function deferred(locate: (request: Incoming) => Method | PromiseLike<Method>): Callback {
  return async (...exchange: Exchange) => (await locate(exchange[0]))(...exchange);
}

/** Sends a value, and returns what the handler has to return. */
export declare function answer(exchange: Exchange, answer: Answer): unknown;

/** What a route lists so that a request that fails `test` goes on to the next route. */
export declare function check(test: Check): Callback;

/** Middleware that runs `work`, and goes on unless that gives an answer to send. */
export declare function step(
  work: (exchange: Exchange) => Answer | void | Promise<Answer | void>,
): Callback;

/** The check that puts a catch-all's value under its name. */
export declare function rest(name: string): Callback;

export declare function afterResponse(terminate: Callback): Callback;

export declare function setStatus(exchange: Exchange, status: number): void;

/** The host, with any port, and the scheme, as far as the app trusts its proxies. */
export declare function originOf(request: Incoming): { host: string; scheme: string };

export declare function partOf(request: Incoming, part: RequestPart): unknown;

/** Puts a validated value where the framework's own handlers look for it. */
export declare function setPart(
  request: Incoming,
  part: Exclude<RequestPart, 'headers'>,
  value: unknown,
): void;

/** What parameters called `req` and `res` get. */
export function objectsOf([request, response]: Exchange): { request: unknown; response: unknown } {
  return { request, response };
}
