import type { FastifyReply } from 'fastify';
import { andThen, isThenable, type Callback } from './callbacks.js';
import { locatorOf } from './locators.js';
import { deferred } from './steps.js';

/** A middleware's method, called with further arguments. An async one gets no `done`. */
export function hookWithArguments(middleware: Callback, ...extra: unknown[]): Callback {
  const locate = locatorOf(middleware);
  return deferred((incoming) =>
    andThen(locate(incoming), (method) =>
      method.constructor.name === 'AsyncFunction'
        ? (request: unknown, reply: unknown) => method(request, reply, ...extra)
        : (request: unknown, reply: unknown, done: unknown) => method(request, reply, done, ...extra),
    ),
  );
}

/** As `hookWithArguments`, for a method that declares no `done`, and so has to return a promise. */
export function promiseHook(middleware: Callback, ...extra: unknown[]): Callback {
  const locate = locatorOf(middleware);
  return deferred((incoming) =>
    andThen(locate(incoming), (method) => (request: unknown, reply: unknown) => {
      const result = method(request, reply, ...extra);
      if (isThenable(result) || (reply as FastifyReply).sent) return result;
      throw new TypeError(`The middleware ${method.name} must return a promise, or take done.`);
    }),
  );
}
