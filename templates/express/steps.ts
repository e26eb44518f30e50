import type { RequestHandler } from 'express';
import { andThen, asDeclared, type Answer, type Callback, type Params, type RequestPart } from './callbacks.js';
import { answer, type Exchange, type Incoming } from './framework.js';
import { runTerminate, type Locate } from './locators.js';

/** Middleware that runs `work`, and goes on unless that gives an answer to send. */
export function step(work: (exchange: Exchange) => Answer | void | Promise<Answer | void>): Callback {
  return (...exchange: Exchange) => andThen(work(exchange), (sent) => (sent ? answer(exchange, sent) : exchange[2]()));
}

/** A handler or middleware that finds the method to run on each request. */
export function deferred(locate: Locate): Callback {
  return async (...exchange: Exchange) => (await locate(exchange[0]))(...exchange);
}

export function afterResponse(terminate: Callback): Callback {
  return (...[req, res, next]: Exchange) => {
    res.once('close', () => void runTerminate(terminate, req, res));
    next();
  };
}

export function setPart(req: Incoming, part: Exclude<RequestPart, 'headers'>, parsed: unknown): void {
  const value = part === 'params' ? { ...req.params, ...(parsed as object) } : parsed;
  Object.defineProperty(req, part, { value, writable: true, enumerable: true, configurable: true });
}

export function setStatus([, res]: Exchange, status: number): void {
  res.status(status);
}

export const responseOf = ([, res]: Exchange): unknown => res;

export const hasAnswered = ([, res]: Exchange): boolean => res.headersSent;

/** Express leaves a request open whose handler gives nothing. */
export const endsByItself: (returned: unknown) => boolean = () => false;

/** The status that a handler has set, if it has. */
export function preparedBy([, { statusCode }]: Exchange): Omit<Answer, 'value'> {
  return { status: statusCode === 200 ? undefined : statusCode };
}

/** A route's first step, which sends a request that fails `test` on to the next route. */
export function check(test: (params: Params, req: Incoming) => boolean): Callback {
  const handle: RequestHandler = (req, _res, next) => next(test(asDeclared(req.params), req) ? undefined : 'route');
  return Object.assign(handle, { isCheck: true });
}
