import { andThen, type Callback } from '../callback.js';
import type { Exchange } from '../exchange.js';
import { setStatus, step } from '../framework.js';
import { locatorOf } from '../handlers/calling.js';
import { deliver, type ReplyFor } from './deliver.js';

/** Calls a handler that has no parameters, and sends what it returns. */
export function send<Result>(
  handler: (...args: never[]) => Result,
  reply: ReplyFor<Result> = {},
): Callback {
  const locate = locatorOf(handler);
  return function (this: unknown, ...exchange: Exchange) {
    const result = andThen(locate(exchange[0]), (method) => method.call(this));
    return andThen(result, (value) => deliver(exchange, value, reply));
  };
}

/** Sets the status for a handler that answers for itself. */
export function status(code: number): Callback {
  return step((exchange) => setStatus(exchange, code));
}
