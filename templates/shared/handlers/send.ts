import { andThen, type Callback } from '../callback.js';
import type { Exchange } from '../exchange.js';
import { answer, setStatus, step } from '../framework.js';
import { locatorOf } from './calling.js';

export interface Reply {
  status?: number;
  transform?: Callback;
}

interface NodeStream extends AsyncIterable<unknown> {
  on(event: 'error', listener: () => void): unknown;
  destroy(): unknown;
}

/** Turns a Node stream into a web stream, whose failure ends its own request only. */
function asWeb(value: unknown): unknown {
  if (typeof (value as { pipe?: unknown }).pipe !== 'function') return value;
  const source = value as NodeStream;
  // The reader hears of the error, if there is one by then.
  source.on('error', () => undefined);
  const chunks = source[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(stream) {
      const chunk = await chunks.next();
      if (chunk.done) return stream.close();
      const bytes =
        typeof chunk.value === 'string' ? new TextEncoder().encode(chunk.value) : chunk.value;
      if (bytes instanceof Uint8Array) return stream.enqueue(bytes);
      source.destroy();
      throw new TypeError('A stream that a handler returns must give bytes or text.');
    },
    cancel: () => void source.destroy(),
  });
}

export function deliver(
  exchange: Exchange,
  result: unknown,
  { status, transform }: Reply,
): unknown {
  if (result === undefined || result === null)
    return answer(exchange, { value: undefined, status: status ?? 204 });
  if (!transform) return answer(exchange, { value: asWeb(result), status });
  const transformed = andThen(locatorOf(transform)(exchange[0]), (method) => method(result));
  return andThen(transformed, (value) =>
    deliver(exchange, value, status === undefined ? {} : { status }),
  );
}

/** Calls a handler that has no parameters, and sends what it returns. */
export function send(handler: Callback, reply: Reply = {}): Callback {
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
