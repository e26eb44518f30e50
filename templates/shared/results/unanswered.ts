// Sends the results of handlers that hold the framework's own objects, and so could answer too.
import { andThen, type Callback, type Method } from '../callback.js';
import type { Exchange } from '../exchange.js';
import { endsByItself, hasAnswered, objectsOf, preparedBy, setStatus } from '../framework.js';
import { allButLast, lastOf, locatorOf } from '../handlers/calling.js';
import { deliver, type Reply } from './deliver.js';

/** Calls a handler, and sees to its result. */
export type Sending = (
  method: Method,
  args: unknown[],
  exchange: Exchange,
  reply: Reply,
) => unknown;

/** A timer, or a stream that is being read, shows that an answer is under way. */
function isUnderWay(value: unknown): boolean {
  const { hasRef, readableFlowing } = value as { hasRef?: unknown; readableFlowing?: unknown };
  return typeof hasRef === 'function' || readableFlowing === true;
}

/** What a handler can do besides returning: nothing, answer so that it shows, or answer later. */
function sending(can: 'nothing' | 'answer' | 'answer later'): Sending {
  return (method, args, exchange, reply) => {
    const { response } = objectsOf(exchange);
    let isPassedOn = false;
    const noted = (argument: unknown): unknown =>
      typeof argument === 'function' && (exchange as unknown[]).includes(argument)
        ? (...given: unknown[]) => {
            isPassedOn = true;
            return (argument as Method)(...given);
          }
        : argument;
    const given = method(...args.map(noted));
    if (response && given === response && can !== 'nothing') return given;
    // Fastify's reply is a thenable, which settles only once it is sent.
    const returned = given === response ? undefined : given;
    return andThen(returned, (settled) => {
      if (isPassedOn || hasAnswered(exchange)) return settled;
      if (response && settled === response && can !== 'nothing') return settled;
      const result = settled === response ? undefined : settled;
      if (result === undefined || result === null) {
        if (can === 'answer later' || endsByItself(returned)) return result;
      } else if (can === 'answer later' && isUnderWay(result)) return response;
      const { transform, finish } = reply;
      const { status = reply.status, type = reply.type } = preparedBy(exchange);
      const sent = deliver(exchange, result, { status, type, transform, finish });
      // Koa's middleware may look at what `next()` gives.
      return andThen(sent, (value) => value ?? result);
    });
  };
}

export const always = sending('nothing');

export const unlessAnswered = sending('answer');

/** As `unlessAnswered`, but an empty result is no answer. */
export const ifAny = sending('answer later');

/** Calls a handler with the framework's own arguments, and sends what it returns. */
export function sendResult(handler: Callback, reply: Reply & { send?: Sending } = {}): Callback {
  if (Array.isArray(handler))
    return [...allButLast(handler), sendResult(lastOf(handler), reply)] as never;
  const { send = always, status } = reply;
  const locate = locatorOf(handler);
  const wrapper = function (this: unknown, ...exchange: Exchange): unknown {
    if (status !== undefined) setStatus(exchange, status);
    // Binding a method that is bound already takes V8's slow path, on every request.
    return andThen(locate(exchange[0]), (method) =>
      send((...args) => method.apply(this, args), exchange, exchange, reply),
    );
  };
  // The frameworks' tools read a handler's name and properties.
  return Object.defineProperty(Object.assign(wrapper, handler), 'name', { value: handler.name });
}
