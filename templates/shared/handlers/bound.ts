import { readArguments, type Source, type ValuesOf } from '../arguments/source.js';
import type { Callback } from '../callback.js';
import type { Exchange } from '../exchange.js';
import { answer, objectsOf, setStatus } from '../framework.js';
import { deliver, type Reply, type ReplyFor } from '../results/deliver.js';
import type { Sending } from '../results/unanswered.js';
import { locatorOf } from './calling.js';
import { Refusal } from './refusal.js';

/**
 * Calls a handler with arguments from the request, and sends what it returns. One that takes the
 * response or the context answers for itself, unless `send` says otherwise.
 */
export function bound<Sources extends Source<unknown>[], Result>(
  handler: (...args: ValuesOf<Sources>) => Result,
  sources: [...Sources],
  reply: (ReplyFor<Result> & { send?: undefined }) | (Reply & { send: Sending }) = {},
): Callback {
  const locate = locatorOf(handler);
  const canAnswer = sources.some((source) => source.answers);
  return async function (this: unknown, ...exchange: Exchange) {
    const args = await readArguments(sources, exchange);
    if (args instanceof Refusal) return answer(exchange, args.toAnswer());
    const method = await locate(exchange[0]);
    if (!canAnswer) return deliver(exchange, await method.apply(this, args), reply);
    if (reply.status !== undefined) setStatus(exchange, reply.status);
    const result = reply.send
      ? reply.send((...given) => method.apply(this, given), args, exchange, reply)
      : method.apply(this, args);
    // Fastify takes this async function as done when it ends, unless it gives the reply to wait for.
    return result ?? objectsOf(exchange).response;
  };
}
