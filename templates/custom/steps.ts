import type { Answer, Callback, Params, RequestPart } from './callbacks.js';
import type { Exchange, Incoming } from './framework.js';
import type { Locate } from './locators.js';

/** Middleware that runs `work`, and goes on unless that gives an answer to send. */
export declare function step(work: (exchange: Exchange) => Answer | void | Promise<Answer | void>): Callback;

export declare function afterResponse(terminate: Callback): Callback;

export declare function setStatus(exchange: Exchange, status: number): void;

/** Puts a validated value where the framework's own handlers look for it. */
export declare function setPart(request: Incoming, part: Exclude<RequestPart, 'headers'>, value: unknown): void;

/** A handler or middleware that finds the method to run on each request. */
export function deferred(locate: Locate): Callback {
  return async (...exchange: Exchange) => (await locate(exchange[0]))(...exchange);
}

/** What a parameter called `res` gets. */
export function responseOf([, response]: Exchange): unknown {
  return response;
}

/** Whether a handler has answered through the framework's own objects. */
export function hasAnswered([, response]: Exchange): boolean {
  return (response as { headersSent: boolean }).headersSent;
}

/** The status and the content type that a handler has set, if it has. */
export function preparedBy([, response]: Exchange): Omit<Answer, 'value'> {
  const { statusCode } = response as { statusCode: number };
  return { status: statusCode === 200 ? undefined : statusCode };
}

/** Whether the framework ends the request by itself when a handler's result turns out empty. */
export const endsByItself: (returned: unknown) => boolean = () => false;

/** A route's step that sends a request which fails `test` on to the next route. `test` may rewrite the parameters. */
export declare function check(test: (params: Params, request: Incoming) => boolean): Callback;
