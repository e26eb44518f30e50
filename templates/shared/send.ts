import { andThen, locatorOf, type Callback } from './calling.js';
import { answer, setStatus, step, type Exchange } from './framework.js';

export interface Answer {
  /** Text, bytes, a stream, a Response, anything else as JSON, or undefined for no content. */
  value: unknown;
  status?: number | undefined;
  /** A content type in place of the value's own. */
  type?: string;
}

export interface Reply {
  status?: number;
  transform?: Callback;
}

/** A stream of Node's or of the web's. */
export function isStream(value: unknown): boolean {
  return (
    typeof (value as { pipe?: unknown } | undefined)?.pipe === 'function' ||
    value instanceof ReadableStream
  );
}

export function deliver(
  exchange: Exchange,
  result: unknown,
  { status, transform }: Reply,
): unknown {
  if (result === undefined || result === null)
    return answer(exchange, { value: undefined, status: status ?? 204 });
  if (!transform) return answer(exchange, { value: result, status });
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
