import { andThen, type Callback } from './callbacks.js';
import { answer, type Exchange } from './framework.js';
import { mergeHeader } from './headers.js';
import { jsonText } from './json.js';
import { locatorOf } from './locators.js';
import { refusalFor } from './problems.js';
import { answerStream, setResponseHeader } from './response.js';
import {
  blobResponse,
  discard,
  eventResponse,
  isResponse,
  isStream,
  NO_CONTENT,
  openStream,
  sendable,
} from './streams.js';

export interface SendOptions<Result = never> {
  status?: number | undefined;
  /** The content type of what is sent with that status, in place of the value's own. */
  type?: string | undefined;
  transform?: ((result: Result) => unknown) | undefined;
  /** Gives a value, or one event, without the fields that its type lacks. */
  trim?: ((value: unknown, status: number) => unknown) | undefined;
}

/** What `reply()` and `redirect()` make. */
interface Reply<Value = unknown> {
  readonly value: Value;
  readonly status: number | undefined;
  readonly headers: readonly (readonly [name: string, value: string])[];
}

/** What a transform gets of a handler's result. A type that says nothing is not held against its parameter. */
type Sent<Result> = unknown extends Result
  ? never
  : Result extends Reply<infer Value>
    ? Sent<Value>
    : Exclude<Result, null | undefined | void>;

/** Makes a route's handler of a function that returns what to send. */
export function handle<Result>(
  call: (...exchange: Exchange) => Result,
  options: SendOptions<Sent<Awaited<Result>>> = {},
): Callback {
  return async (...exchange: Exchange) => {
    let result: unknown;
    try {
      result = await call(...exchange);
    } catch (error) {
      return answer(exchange, refusalFor(error));
    }
    return sendValue(exchange, result, options);
  };
}

/** Sends a handler's result. `headers` are set only once the value has proved good, so a failure sets no cookie. */
export function sendValue(
  exchange: Exchange,
  result: unknown,
  options: SendOptions,
  headers: Reply['headers'] = [],
): unknown {
  const { status, transform, trim } = options;
  if (isReply(result)) {
    const type = (result.status ?? status ?? 200) === (status ?? 200) ? options.type : undefined;
    const inner = { ...options, status: result.status ?? status, type };
    return sendValue(exchange, result.value, inner, [...result.headers, ...headers]);
  }
  if (result instanceof Error) throw result;
  const isEmpty = result === undefined || result === null;
  if (transform && !isEmpty) {
    const transformed = andThen(locatorOf(transform)(exchange[0]), (method) => method(result));
    return andThen(transformed, (value) => sendValue(exchange, value, { ...options, transform: undefined }, headers));
  }

  const own = headers.find(([name]) => name === 'content-type')?.[1];
  const trimmed = (value: unknown): unknown => (trim ? trim(value, status ?? 200) : value);
  const hasBody = !isEmpty && (isResponse(result) || !NO_CONTENT.includes(status ?? 200));
  const body = hasBody ? bodyOf(exchange, result, { status, type: own ?? options.type }, trimmed) : discard(result);
  return andThen(body, (value) => {
    if (isResponse(value)) return answerStream(exchange, { value: withHeaders(value, headers), status, type: own });
    const isJson =
      value !== undefined && typeof value !== 'string' && !(value instanceof Uint8Array) && !isStream(value);
    const type = own ?? (value === undefined || (isJson && !options.type?.includes('json')) ? undefined : options.type);
    // This throws for a value that cannot be sent, before any header is set.
    const text = isJson && (type !== undefined || headers.length > 0) ? jsonText(value) : undefined;
    for (const [name, line] of headers) setResponseHeader(exchange, name, line);
    if (type !== own) setResponseHeader(exchange, 'content-type', type!);
    const sent = text !== undefined && type?.includes('json') === false ? text : value;
    return (isStream(value) ? answerStream : answer)(exchange, {
      value: sent,
      status: isEmpty ? (status ?? 204) : status,
      type,
    });
  });
}

/** A reply is known by a mark, since `docroute/http` may be loaded twice. */
function isReply(value: unknown): value is Reply {
  return typeof value === 'object' && value !== null && Symbol.for('docroute.Reply') in value;
}

/** A result as JSON data, text, bytes, a ReadableStream or a Response. */
function bodyOf(
  exchange: Exchange,
  value: unknown,
  { status, type }: Pick<SendOptions, 'status' | 'type'>,
  trim: (value: unknown) => unknown,
): unknown {
  if (typeof value !== 'object' || !value || Array.isArray(value)) return trim(value);
  const isIterable = Symbol.asyncIterator in value && !('toJSON' in value);
  if (isIterable && !isStream(value) && (type ?? 'text/event-stream').startsWith('text/event-stream'))
    return eventResponse(exchange, value as AsyncIterable<unknown>, status, trim);
  if (isIterable || isStream(value)) return openStream(exchange, value).then(({ body }) => body);
  if (value.constructor === Object) return trim(value);
  if (isResponse(value)) return sendable(exchange, value, status);
  if (value instanceof Blob) return sendable(exchange, blobResponse(value, type), status);
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  if ('toJSON' in value) return trim(value);
  // JSON would make {} of these.
  if (value instanceof Map) return trim(Object.fromEntries(value));
  const isSequence = value instanceof Set || ('next' in value && Symbol.iterator in value);
  return trim(isSequence ? [...(value as Iterable<unknown>)] : value);
}

function withHeaders(response: Response, headers: Reply['headers']): Response {
  if (headers.length === 0) return response;
  const copy = new Response(response.body, response);
  for (const [name, text] of headers) {
    if (name === 'set-cookie') copy.headers.append(name, text);
    else copy.headers.set(name, mergeHeader(name, copy.headers.get(name), text));
  }
  return copy;
}
