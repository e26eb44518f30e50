import type { Incoming } from './framework.js';
import { RequestError, type Issue } from './problems.js';
import { fieldOf, parse, type Encoding, type Validator } from './validators.js';

/** What to read of a part of the request: the whole of it, or one key. */
export type Selection<T> = [validator: Validator<T>] | [key: string, validator: Validator<T>];

/** A part of the request, as every type, schema and tag sees it. */
export interface Decoded extends Encoding {
  value: unknown;
  /** The pairs as they were sent, where `value` has keys such as `page[size]` nested. */
  flat?: unknown;
  /** Marks a body that is mere text: neither JSON nor a form. */
  isOtherType?: boolean;
  /** The bytes of a body that no parser of the app has read. */
  size?: number | undefined;
}

/** For each part that a `@validate` schema has parsed, how to get its value or that of one key. */
export const parsedParts = new WeakMap<Incoming, Partial<Record<Issue['in'], (key?: string) => unknown>>>();

/** Gives a part of the request, or one key of it, as its type has it. Throws a RequestError where it does not fit. */
export async function read<T>(
  request: Incoming,
  part: Issue['in'],
  decode: (request: Incoming) => Promise<Decoded>,
  wanted: Selection<T>,
): Promise<T> {
  const [key, validator] = wanted.length === 1 ? [undefined, wanted[0]] : wanted;
  const parsed = parsedParts.get(request)?.[part];
  if (parsed && part === 'body') return parse(parsed(key), validator, part, key, { isText: false });
  const decoded = await decode(request);
  const value = parsed ? parsed(key) : key === undefined ? decoded.value : valueAt(decoded, key);
  return parse(value, validator, part, key, decoded);
}

export function valueAt({ value, flat = value }: Decoded, key: string): unknown {
  return fieldOf(key.endsWith(']') ? flat : value, key);
}

/** Like `Promise.all`, but one 400 lists the issues of all the values. */
export async function all<T extends unknown[]>(...values: { [Index in keyof T]: Promise<T[Index]> }): Promise<T> {
  const errors = new Set<RequestError>();
  for (const result of await Promise.allSettled<unknown[]>(values)) {
    if (result.status === 'fulfilled') continue;
    if (!(result.reason instanceof RequestError) || result.reason.status !== 400) throw result.reason;
    errors.add(result.reason);
  }
  const issues = [...errors].flatMap((error) => error.issues);
  if (issues.length > 0) throw new RequestError(400, issues);
  return Promise.all<unknown[]>(values) as Promise<T>;
}
