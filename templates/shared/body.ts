import { readBytes } from './body-source.js';
import { MOST_FIELDS, nest, tooManyFields } from './brackets.js';
import { partOf, type Incoming } from './framework.js';
import type { Options } from './options.js';
import { RequestError } from './problems.js';
import { read, type Decoded, type Selection } from './request.js';
import { isFields, type Fields } from './validators.js';

export const DEFAULT_LIMIT = 10 * 1024 * 1024;

const bytesByRequest = new WeakMap<Incoming, Promise<Uint8Array | undefined>>();
const valueByBytes = new WeakMap<Uint8Array, Promise<unknown>>();
const jsonByFile = new WeakMap<object, string>();

export function refuseBody(status: number, message: string): RequestError {
  return new RequestError(status, [{ in: 'body', name: 'body', message }]);
}

export async function headerOf(request: Incoming, name: string): Promise<string> {
  return ((await partOf(request, 'headers')) as Record<string, string | undefined>)[name] ?? '';
}

/** The body as it was sent, which is read once. Undefined where other middleware has consumed it. */
export function bytesOf(request: Incoming, limit = DEFAULT_LIMIT): Promise<Uint8Array | undefined> {
  const checked = (bytes: Uint8Array | 'consumed' | 'too large'): Uint8Array | undefined => {
    if (bytes === 'too large') throw refuseBody(413, `must not be larger than ${limit} bytes`);
    return bytes === 'consumed' ? undefined : bytes;
  };
  const cutOff = (): Promise<never> => Promise.reject(refuseBody(400, 'was cut off'));
  if (!bytesByRequest.has(request)) bytesByRequest.set(request, readBytes(request, limit).then(checked, cutOff));
  return bytesByRequest.get(request)!;
}

/** What a body parser has made of the body, or else what its content type says. */
export async function decodeBody(request: Incoming, { bodyLimit }: Options): Promise<Decoded> {
  const type = await headerOf(request, 'content-type');
  const isForm = /^\s*(?:application\/x-www-form-urlencoded|multipart\/form-data)\s*(?:;|$)/i.test(type);
  const isJson = /^\s*application\/(?:[^\s;]+\+)?json\s*(?:;|$)/i.test(type);
  let value = await partOf(request, 'body');
  let bytes: Uint8Array | undefined;
  // Some parsers leave `{}` for a body that they pass over.
  if (value === undefined || (isFields(value) && value.constructor === Object && Object.keys(value).length === 0)) {
    bytes = await bytesOf(request, bodyLimit);
    if (bytes?.length === 0) return { value: undefined, isText: false };
    if (bytes && !/^(?:identity)?$/i.test(await headerOf(request, 'content-encoding')))
      throw refuseBody(415, 'must not be compressed');
    if (bytes && !valueByBytes.has(bytes)) valueByBytes.set(bytes, parseBytes(bytes, type, isForm, isJson));
    if (bytes) value = await valueByBytes.get(bytes);
    else if (!value)
      throw new Error('Middleware has consumed the request body, and left no parsed body on the request.');
  }
  if (isForm && isFields(value)) return { value: nest(value, 'body'), isText: true, flat: value, jsonOf: jsonParts() };
  return { value, isText: false, isOtherType: !isJson && typeof value === 'string', size: bytes?.length };
}

async function parseBytes(bytes: Uint8Array, type: string, isForm: boolean, isJson: boolean): Promise<unknown> {
  try {
    const text = new TextDecoder(/;\s*charset="?([\w-]+)/i.exec(type)?.[1]).decode(bytes);
    if (!isForm) return isJson ? JSON.parse(text) : text;
    const boundary = /;\s*boundary="?([^";]+)/i.exec(type)?.[1];
    if (text.split(boundary ?? '&', MOST_FIELDS + 3).length > MOST_FIELDS + 2) throw tooManyFields('body');
    const entries: [string, unknown][] = [];
    const form = await new Response(bytes as never, { headers: { 'Content-Type': type } }).formData();
    form.forEach((value, name) => entries.push([name, value]));
    return await formFields(entries);
  } catch (error) {
    throw error instanceof RequestError ? error : refuseBody(400, 'cannot be parsed');
  }
}

/** A form as an object. A name that stands several times has a list. */
export async function formFields(entries: [name: string, value: unknown][]): Promise<Fields> {
  const lists = new Map<string, unknown[]>();
  for (const [name, value] of entries) {
    const file = value as File;
    if (/\bjson\b/.test(file.type ?? '')) jsonByFile.set(file, await file.text());
    // A browser sends a file input that was left empty as a file with no name.
    if (file.size !== 0 || file.name !== '') (lists.get(name) ?? lists.set(name, []).get(name)!).push(value);
  }
  return Object.fromEntries([...lists].map(([name, list]) => [name, list.length > 1 ? list : list[0]]));
}

/** In a form, an object may come as JSON: in a text field, or in a file of that content type. Each is parsed once. */
function jsonParts(): Decoded['jsonOf'] {
  const parsed = new Map<unknown, unknown>();
  return (part) => {
    const text = typeof part === 'string' ? part : jsonByFile.get(part as Blob);
    try {
      if (text?.trimStart().startsWith('{') && !parsed.has(part)) parsed.set(part, JSON.parse(text));
    } catch {
      parsed.set(part, undefined);
    }
    return parsed.get(part);
  };
}

export function fromBody<T>(request: Incoming, options: Options, ...wanted: Selection<T>): Promise<T> {
  const decode = async (): Promise<Decoded> => {
    const decoded = await decodeBody(request, options);
    if (decoded.isOtherType) throw refuseBody(415, 'must be JSON or a form');
    return decoded;
  };
  return read(request, 'body', decode, wanted);
}

/** For a body that may be a string, and so may have any content type. */
export function fromAnyBody<T>(request: Incoming, options: Options, ...wanted: Selection<T>): Promise<T> {
  return read(request, 'body', () => decodeBody(request, options), wanted);
}
