import type { Known } from '../arguments/source.js';
import { andThen, type Callback } from '../callback.js';
import type { Answer, Exchange } from '../exchange.js';
import { answer } from '../framework.js';
import { locatorOf } from '../handlers/calling.js';
import { blobResponse, isResponse, soundResponse } from './responses.js';
import { isStream, opened } from './streams.js';

export interface Reply extends Omit<Answer, 'value'> {
  transform?: Callback | undefined;
}

/** A reply whose transform has to take what its handler returns. */
export interface ReplyFor<Result> extends Reply {
  transform?: (result: Exclude<Known<Awaited<Result>>, null>) => unknown;
}

/** Sends what a handler has returned. */
export function deliver(exchange: Exchange, result: unknown, reply: Reply): unknown {
  const { transform, ...head } = reply;
  if (result === undefined || result === null)
    return answer(exchange, { value: undefined, status: head.status ?? 204 });
  if (result instanceof Error) throw result;
  if (!transform)
    return andThen(payloadOf(exchange, result, head), (value) =>
      answer(exchange, { ...head, value }),
    );
  const transformed = andThen(locatorOf(transform)(exchange[0]), (method) => method(result));
  return andThen(transformed, (value) => deliver(exchange, value, head));
}

/** A result as one of the few kinds that `answer` knows. */
function payloadOf(exchange: Exchange, value: unknown, { status, type }: Reply): unknown {
  if (typeof value !== 'object' || !value || value.constructor === Object || Array.isArray(value))
    return value;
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
