// For handlers that hold the framework's response or context, and so may answer by themselves.
import { andThen, type Callback, type Method } from './callbacks.js';
import { answer, type Exchange } from './framework.js';
import { sendValue, type SendOptions } from './handle.js';
import { locatorOf } from './locators.js';
import { refusalFor } from './problems.js';
import { endsByItself, hasAnswered, preparedBy, responseOf, setStatus } from './steps.js';

interface ResultOptions extends SendOptions {
  /**
   * When the result is sent: `always` where the handler never answers, `unlessAnswered` where it shows at once whether
   * it has, and `ifAny` where it may answer later, so that an empty result is no answer.
   */
  send?: 'always' | 'unlessAnswered' | 'ifAny';
}

/** Calls a handler with the framework's own arguments, and sends what it returns. */
export function sendResult(handler: Callback | readonly Callback[], options: ResultOptions = {}): Callback {
  if (typeof handler !== 'function')
    return handler.flat(9).map((step, at, all) => (at < all.length - 1 ? step : sendResult(step, options))) as never;
  const locate = locatorOf(handler);
  const wrapper = function (this: unknown, ...exchange: Exchange): unknown {
    if (options.status !== undefined) setStatus(exchange, options.status);
    const { args, isPassedOn } = watchingNext(exchange);
    return andThen(locate(exchange[0]), (method) => settle(exchange, method.apply(this, args), options, isPassedOn));
  };
  // The frameworks' tools read a handler's name and properties.
  return Object.defineProperty(Object.assign(wrapper, handler), 'name', { value: handler.name });
}

/** `prepare` reads the arguments, and gives the call of the handler. Without `send`, the handler always answers. */
export function handleOwn(prepare: (...exchange: Exchange) => unknown, options: ResultOptions = {}): Callback {
  return async (...exchange: Exchange) => {
    const { args, isPassedOn } = watchingNext(exchange);
    let call: () => unknown;
    try {
      call = (await prepare(...args)) as typeof call;
    } catch (error) {
      return answer(exchange, refusalFor(error));
    }
    if (options.status !== undefined) setStatus(exchange, options.status);
    const result = options.send ? settle(exchange, call(), options, isPassedOn) : call();
    // Fastify takes this async function as done when it ends, unless it gives the reply to wait for.
    return result ?? responseOf(exchange);
  };
}

/** The framework's arguments, with a `next` that notes whether it was called. */
function watchingNext(exchange: Exchange): { args: Exchange; isPassedOn: () => boolean } {
  let isPassedOn = false;
  const args = exchange.map((argument: unknown) => {
    if (typeof argument !== 'function') return argument;
    return (...given: unknown[]) => {
      isPassedOn = true;
      return (argument as Method)(...given);
    };
  });
  return { args: args as Exchange, isPassedOn: () => isPassedOn };
}

/** A timer, or a stream that is being read, shows that an answer is under way. */
function isUnderWay(value: unknown): boolean {
  const { hasRef, readableFlowing } = value as { hasRef?: unknown; readableFlowing?: unknown };
  return typeof hasRef === 'function' || readableFlowing === true;
}

/** Sends what a handler has returned, unless the handler has answered or will. */
function settle(exchange: Exchange, given: unknown, options: ResultOptions, isPassedOn: () => boolean): unknown {
  const { send = 'always', transform, trim } = options;
  const response = responseOf(exchange);
  if (response && given === response && send !== 'always') return given;
  // Fastify's reply is a thenable, which settles only once it is sent.
  const returned = given === response ? undefined : given;
  return andThen(returned, (settled) => {
    if (isPassedOn() || hasAnswered(exchange)) return settled;
    if (response && settled === response && send !== 'always') return settled;
    const result = settled === response ? undefined : settled;
    if (result === undefined || result === null) {
      if (send === 'ifAny' || endsByItself(returned)) return result;
    } else if (send === 'ifAny' && isUnderWay(result)) return response;
    const { status = options.status, type = options.type } = preparedBy(exchange);
    // Koa's middleware may look at what `next()` gives.
    return andThen(sendValue(exchange, result, { status, type, transform, trim }), (value) => value ?? result);
  });
}
