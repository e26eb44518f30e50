import { isThenable, toError, type Answer, type Callback, type Params, type RequestPart } from './callbacks.js';
import { answer, type Exchange, type Incoming } from './framework.js';
import { runTerminate, type Locate } from './locators.js';

/** A hook that runs `work`, and goes on unless that gives an answer to send. */
export function step(work: (exchange: Exchange) => Answer | void | Promise<Answer | void>): Callback {
  return deferred(() => async (request, reply, done) => {
    const exchange = [request, reply] as Exchange;
    const result = await work(exchange);
    if (result) void exchange[1].send(answer(exchange, result));
    else (done as () => void)();
  });
}

/** Runs a hook so that it goes on exactly once, whether it calls `done` or returns a promise. */
export function deferred(locate: Locate): Callback {
  return (...[request, reply, done]: Exchange) => {
    const found = Promise.resolve().then(() => locate(request));
    // A handler that returns nothing will send later, which Fastify has to be told.
    if (!done) return found.then((handler) => handler(request, reply) ?? reply);
    let isDone = false;
    const next = (error?: Error): void => {
      if (!isDone) done(error);
      isDone = true;
    };
    found
      .then(async (hook) => {
        const result = hook(request, reply, next);
        if (!isThenable(result)) return;
        await result;
        if (hook.length < 3) next();
      })
      .catch((thrown: unknown) => next(toError(thrown)));
    return undefined;
  };
}

export function afterResponse(terminate: Callback): Callback {
  return (request: Incoming, reply: Exchange[1], done: () => void) => {
    reply.raw.once('close', () => void runTerminate(terminate, request, reply));
    done();
  };
}

export function setPart(request: Incoming, part: Exclude<RequestPart, 'headers'>, value: unknown): void {
  request[part] = part === 'params' ? { ...(request.params as object), ...(value as object) } : value;
}

export function setStatus([, reply]: Exchange, status: number): void {
  void reply.code(status);
}

export const responseOf = ([, reply]: Exchange): unknown => reply;

export const hasAnswered = ([, reply]: Exchange): boolean => reply.sent || reply.raw.headersSent;

/** Fastify answers for a promise that gives nothing, and sends null as JSON. */
export const endsByItself = (returned: unknown): boolean => returned !== undefined;

/** The status that a handler has set, if it has. */
export function preparedBy([, { statusCode }]: Exchange): Omit<Answer, 'value'> {
  return { status: statusCode === 200 ? undefined : statusCode };
}

/** Tests a request before any of a route's middleware runs. It may rewrite the parameters. */
export type Check = (params: Params, request: Incoming) => boolean;

export function check(test: Check): Callback {
  return test;
}
