import { andThen, type Callback } from '../callback.js';
import { located, locatorOf } from '../handlers/calling.js';
import { isResponse } from '../results/responses.js';
import { isStream } from '../results/streams.js';
import type { Outline } from './outlines.js';
import { trim } from './trim.js';

/** A `return` reaches the source at once, also while it waits for its next item. */
function trimmedEvents(source: AsyncIterable<unknown>, outline: Outline): AsyncIterable<unknown> {
  return {
    [Symbol.asyncIterator]() {
      const items = source[Symbol.asyncIterator]();
      return {
        async next() {
          const step = await items.next();
          return step.done ? step : { value: trimmedValue(step.value, outline) };
        },
        return: async () => (await items.return?.()) ?? { done: true, value: undefined },
      };
    },
  };
}

/** One that JSON makes text of stays as it is, so that it is still sent as JSON. */
export function trimmedValue(value: unknown, outline: Outline): unknown {
  const kept = trim(value, outline, 'result');
  return typeof kept === 'object' && kept !== null ? kept : value;
}

export function trimmedResult(result: unknown, outline: Outline): unknown {
  if (typeof result !== 'object' || result === null) return result;
  if (Symbol.for('docroute.Reply') in result) {
    const value = trimmedResult((result as { value?: unknown }).value, outline);
    return Object.create(result, { value: { value } });
  }
  const isBytes =
    result instanceof Blob || result instanceof ArrayBuffer || ArrayBuffer.isView(result);
  if (isBytes || result instanceof Error || isResponse(result) || isStream(result)) return result;
  if (Symbol.asyncIterator in result)
    return trimmedEvents(result as AsyncIterable<unknown>, outline);
  if ('toJSON' in result) return trimmedValue(result, outline);
  if (result instanceof Map) return trimmedValue(Object.fromEntries(result), outline);
  const isSequence = result instanceof Set || ('next' in result && Symbol.iterator in result);
  return trimmedValue(isSequence ? [...(result as Iterable<unknown>)] : result, outline);
}

/** A transform that keeps only what the result's type declares, after the route's own transform. */
export function trimmed<Given extends [transform?: Callback]>(
  outline: Outline,
  ...[transform]: Given
): Given extends [infer Transform] ? Transform : (result: unknown) => unknown {
  const finish = (result: unknown): unknown => trimmedResult(result, outline);
  if (!transform) return finish as never;
  const locate = locatorOf(transform);
  return located((request) =>
    andThen(locate(request), (method) => (result: unknown) => andThen(method(result), finish)),
  ) as never;
}
