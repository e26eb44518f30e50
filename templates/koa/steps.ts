import type { Answer, Callback, Params, RequestPart } from './callbacks.js';
import { answer, type Exchange, type Incoming } from './framework.js';
import type { Check } from './internals.js';
import { runTerminate, type Locate } from './locators.js';

/** Middleware that runs `work`, and goes on unless that gives an answer to send. */
export function step(work: (exchange: Exchange) => Answer | void | Promise<Answer | void>): Callback {
  return async (...exchange: Exchange): Promise<unknown> => {
    const sent = await work(exchange);
    return sent ? answer(exchange, sent) : exchange[1]();
  };
}

/** A handler or middleware that finds the method to run on each request. */
export function deferred(locate: Locate): Callback {
  return async (...exchange: Exchange) => (await locate(exchange[0]))(...exchange);
}

export function afterResponse(terminate: Callback): Callback {
  return (...[ctx, next]: Exchange) => {
    ctx.res.once('close', () => void runTerminate(terminate, ctx));
    return next();
  };
}

export function setPart(ctx: Incoming, part: Exclude<RequestPart, 'headers'>, value: unknown): void {
  if (part === 'params') Object.assign(ctx['params'] as Params, value);
  else Object.defineProperty(ctx.request, part, { value, writable: true, enumerable: true, configurable: true });
}

export function setStatus([ctx]: Exchange, status: number): void {
  ctx.status = status;
}

export const responseOf = ([ctx]: Exchange): unknown => ctx.response;

export const hasAnswered = ([ctx]: Exchange): boolean =>
  ctx.body !== undefined || ctx.respond === false || ctx.headerSent;

/** Koa would answer 404 for a handler that gives nothing. */
export const endsByItself: (returned: unknown) => boolean = () => false;

/** The status that a handler has set, if it has. Koa's is 404 until then. */
export function preparedBy([ctx]: Exchange): Omit<Answer, 'value'> {
  return { status: Reflect.get(ctx.response, '_explicitStatus') ? ctx.status : undefined };
}

export function check(test: Check): Callback {
  return test;
}
