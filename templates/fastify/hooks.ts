import type { FastifyReply, FastifyRequest, HookHandlerDoneFunction } from 'fastify';
import { andThen, isThenable, toError, type Callback } from '../shared/callback.js';
import type { Answer } from '../shared/exchange.js';
import { locatorOf, runTerminate, type Locate } from '../shared/handlers/calling.js';
import { answer } from './answer.js';
import type { Exchange } from './request.js';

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

/** A middleware's method, called with further arguments. An async one gets no `done`. */
export function withArguments(middleware: Callback, ...extra: unknown[]): Callback {
  const locate = locatorOf(middleware);
  return deferred((incoming) =>
    andThen(locate(incoming), (method) =>
      method.constructor.name === 'AsyncFunction'
        ? (request: unknown, reply: unknown) => method(request, reply, ...extra)
        : (request: unknown, reply: unknown, done: unknown) =>
            method(request, reply, done, ...extra),
    ),
  );
}

/** As `withArguments`, for a method that declares no `done`, and so has to return a promise. */
export function withArgumentsOnly(middleware: Callback, ...extra: unknown[]): Callback {
  const locate = locatorOf(middleware);
  return deferred((incoming) =>
    andThen(locate(incoming), (method) => (request: unknown, reply: unknown) => {
      const result = method(request, reply, ...extra);
      if (isThenable(result) || (reply as FastifyReply).sent) return result;
      throw new TypeError(`The middleware ${method.name} must return a promise, or take done.`);
    }),
  );
}

export function step(
  work: (exchange: Exchange) => Answer | void | Promise<Answer | void>,
): Callback {
  return deferred(() => async (request, reply, done) => {
    const exchange = [request, reply] as Exchange;
    const result = await work(exchange);
    if (result) void exchange[1].send(answer(exchange, result));
    else (done as () => void)();
  });
}

export function afterResponse(terminate: Callback): Callback {
  return (request: FastifyRequest, reply: FastifyReply, done: HookHandlerDoneFunction) => {
    reply.raw.once('close', () => void runTerminate(terminate, request, reply));
    done();
  };
}
