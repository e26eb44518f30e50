/*
 * What the shared support code needs from a target. A project's support file is put together from
 * top-level declarations by name, and a target's own take the place of those in this folder.
 * Those that are only declared here have no default.
 */
import type { Callback, Method } from './callback.js';
import type { Answer, Check, Exchange, Incoming, RequestPart } from './exchange.js';
import { mergedHeader } from './results/headers.js';

/** What the defaults here use of Node's `ServerResponse`, which Express's `res` is too. */
interface NodeResponse {
  destroyed: boolean;
  headersSent: boolean;
  statusCode: number;
  writableFinished: boolean;
  req: { aborted?: boolean };
  getHeader(name: string): string | number | string[] | undefined;
  setHeader(name: string, value: string | string[]): unknown;
  once(event: 'close', listener: () => void): unknown;
}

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

/** Sets a header of the response. `Set-Cookie` and `Vary` add to what is there. */
export function setResponseHeader([, response]: Exchange, name: string, text: string): void {
  const res = response as NodeResponse;
  const before = [res.getHeader(name) ?? []].flat().map(String);
  res.setHeader(name, name === 'set-cookie' ? [...before, text] : mergedHeader(name, before, text));
}

/** Whether a handler has answered through the framework's own objects. */
export function hasAnswered([, response]: Exchange): boolean {
  return (response as NodeResponse).headersSent;
}

/** The status and the content type that a handler has set, if it has. */
export function preparedBy([, response]: Exchange): Omit<Answer, 'value'> {
  const { statusCode } = response as NodeResponse;
  return { status: statusCode === 200 ? undefined : statusCode };
}

/** Whether the framework ends the request by itself when a handler's result turns out empty. */
export function endsByItself(_returned: unknown): boolean {
  return false;
}

export function requestMethod([request]: Exchange): string | undefined {
  return (request as { method?: string }).method;
}

/** Calls `stop` when the client has left, or at once if it has already. It may also be called after a whole response. */
export function whenClientLeaves([, response]: Exchange, stop: Stop): void {
  whenClosed(response as Partial<NodeResponse> | undefined, stop);
}

export type Stop = (isWhole?: boolean) => void;

export function whenClosed(res: Partial<NodeResponse> | undefined, stop: Stop): void {
  if (res?.destroyed) stop();
  // Deno counts a response as finished that was ended after its client had left.
  else res?.once?.('close', () => stop(res.writableFinished && !res.req?.aborted));
}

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
