import type { Callback } from './callbacks.js';
import { answer, type Exchange } from './framework.js';
import { refusalFor } from './problems.js';

export interface DataOptions {
  status?: number | undefined;
  /** Gives the value without the fields that its type lacks. */
  trim?: ((value: unknown, status: number) => unknown) | undefined;
}

/** Makes a route's handler of a function that returns JSON data, text or nothing. */
export function handleData(call: (...exchange: Exchange) => unknown, { status, trim }: DataOptions = {}): Callback {
  return async (...exchange: Exchange) => {
    let result: unknown;
    try {
      result = await call(...exchange);
    } catch (error) {
      return answer(exchange, refusalFor(error));
    }
    if (result instanceof Error) throw result;
    if (result === undefined || result === null || status === 204 || status === 205 || status === 304)
      return answer(exchange, { value: undefined, status: status ?? 204 });
    if (typeof result === 'object' && (Symbol.asyncIterator in result || 'arrayBuffer' in result))
      throw new TypeError('To send events, a stream, a file or a Response, declare that as the result of the handler.');
    return answer(exchange, { value: trim ? trim(result, status ?? 200) : result, status });
  };
}
