import type { Known } from '../arguments/source.js';
import { andThen, type Callback } from '../callback.js';
import type { Answer, Exchange } from '../exchange.js';
import { answer } from '../framework.js';
import { locatorOf } from '../handlers/calling.js';
import { blobResponse, isResponse, soundResponse } from './responses.js';
import { isStream, opened } from './streams.js';

export interface Reply extends Omit<Answer, 'value'> {
  transform?: Callback | undefined;
  /** Gets the value that is about to be sent, and may give another. */
  finish?: ((payload: unknown) => unknown) | undefined;
}

/** What a transform gets of a result. */
export type Unwrapped<Result> = Result;

/** A reply whose transform has to take what its handler returns. */
export interface ReplyFor<Result> extends Reply {
  transform?: (result: Exclude<Known<Unwrapped<Awaited<Result>>>, null>) => unknown;
}

/** Sends what a handler has returned. */
export const deliver = deliverValue;

export function deliverValue(exchange: Exchange, result: unknown, reply: Reply): unknown {
  // This runs for every request, and spreading an object would cost more than all the rest.
  const { transform, finish, type } = reply;
  const send = (payload: unknown, status = reply.status): unknown =>
    answer(exchange, { status, type, value: finish ? finish(payload) : payload });
  if (result === undefined || result === null) return send(undefined, reply.status ?? 204);
  if (result instanceof Error) throw result;
  if (!transform) return andThen(payloadOf(exchange, result, reply), send);
  const transformed = andThen(locatorOf(transform)(exchange[0]), (method) => method(result));
  return andThen(transformed, (value) =>
    deliver(exchange, value, { ...reply, transform: undefined }),
  );
}

/** No handler of these routes was seen to return an async iterable, so the code to send one is left out. */
export function eventStream(
  _exchange: Exchange,
  _items: AsyncIterable<unknown>,
  _status?: number,
): unknown {
  throw new TypeError(
    'To send events, return the async iterable from the handler itself, and declare it so.',
  );
}

/** A result as one of the few kinds that `answer` knows. */
export function payloadOf(exchange: Exchange, value: unknown, { status, type }: Reply): unknown {
  if (typeof value !== 'object' || !value || Array.isArray(value)) return value;
  if (Symbol.asyncIterator in value && !isStream(value) && !('toJSON' in value))
    return eventStream(exchange, value as AsyncIterable<unknown>, status);
  if (value.constructor === Object) return value;
  if (isResponse(value)) return soundResponse(exchange, value, status);
  if (value instanceof Blob) return soundResponse(exchange, blobResponse(value, type), status);
  if (isStream(value)) return opened(exchange, value).then(({ body }) => body);
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  if (ArrayBuffer.isView(value))
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  // JSON would make {} of these.
  if ('toJSON' in value) return value;
  if (value instanceof Map) return Object.fromEntries(value);
  const isSequence = value instanceof Set || ('next' in value && Symbol.iterator in value);
  return isSequence ? [...(value as Iterable<unknown>)] : value;
}
