import type { Answer, Callback, RequestPart } from './callbacks.js';
import { answer, type Exchange, type Incoming } from './framework.js';
import { runTerminate, type Locate } from './locators.js';
import type { Check } from './register.js';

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
  return async (...[c, next]: Exchange) => {
    try {
      await next();
    } finally {
      const work = new Promise((resolve) => setTimeout(resolve)).then(() => runTerminate(terminate, c));
      try {
        c.executionCtx.waitUntil(work);
      } catch {
        // Only runtimes that would stop the work have an execution context.
      }
    }
  };
}

export function setPart(c: Incoming, part: Exclude<RequestPart, 'headers'>, value: unknown): void {
  c.req.addValidatedData(({ body: 'json', params: 'param', query: 'query' } as const)[part], value as object);
}

export function setStatus([c]: Exchange, status: number): void {
  c.status(status as 200);
}

/** Hono has no response to write to. */
export const responseOf: (exchange: Exchange) => unknown = () => undefined;

export const hasAnswered = ([c]: Exchange): boolean => c.finalized;

/** Hono would fail a request whose handler gives nothing. */
export const endsByItself: (returned: unknown) => boolean = () => false;

/** The status and the content type that a handler has set, if it has. */
export function preparedBy([c]: Exchange): Omit<Answer, 'value'> {
  const { status, headers } = c.newResponse(null);
  const type = headers.get('Content-Type');
  return { status: status === 200 ? undefined : status, ...(type && { type }) };
}

export function check(test: Check): Callback {
  return test;
}
