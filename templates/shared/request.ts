import type { RequestPart } from './callbacks.js';
import { partOf, type Incoming } from './framework.js';
import { RequestError, type Issue } from './problems.js';
import { fieldOf, parse, type Validator } from './validators.js';

/** What to read of a part of the request: the whole of it, or one key. */
export type Selection<T> = [validator: Validator<T>] | [key: string, validator: Validator<T>];

/** A part of the request, before any type or schema has seen it. In text, numbers and the like need converting. */
export interface Decoded {
  value: unknown;
  isText: boolean;
  /** The pairs as they were sent, where `value` has keys such as `page[size]` nested. */
  flat?: unknown;
}

/** For each part that a `@validate` schema has parsed, how to get its value or that of one key. */
export const parsedParts = new WeakMap<Incoming, Partial<Record<RequestPart, (key?: string) => unknown>>>();

/** Gives a part of the request, or one key of it, as its type has it. Throws a RequestError where it does not fit. */
export function select<T>(request: Incoming, part: Issue['in'], decoded: Decoded, wanted: Selection<T>): T {
  const { value, isText, flat } = decoded;
  const [key, validator] = wanted.length === 1 ? [undefined, wanted[0]] : wanted;
  const parsed = parsedParts.get(request)?.[part as RequestPart];
  const selected = parsed
    ? parsed(key)
    : key === undefined
      ? value
      : fieldOf(key.endsWith(']') ? (flat ?? value) : value, key);
  return parse(selected, validator, { part, key, isText });
}

export async function fromRoute<T>(request: Incoming, ...wanted: Selection<T>): Promise<T> {
  return select(request, 'params', { value: await partOf(request, 'params'), isText: true }, wanted);
}

export async function fromHeader<T>(request: Incoming, ...wanted: Selection<T>): Promise<T> {
  return select(request, 'headers', { value: await partOf(request, 'headers'), isText: true }, wanted);
}

/** Like `Promise.all`, but one 400 lists the issues of all the values. */
export async function all<T extends unknown[]>(...values: { [Index in keyof T]: Promise<T[Index]> }): Promise<T> {
  const issues: Issue[] = [];
  for (const result of await Promise.allSettled<unknown[]>(values)) {
    if (result.status === 'fulfilled') continue;
    if (!(result.reason instanceof RequestError) || result.reason.status !== 400) throw result.reason;
    issues.push(...result.reason.issues);
  }
  if (issues.length > 0) throw new RequestError(400, issues);
  return Promise.all<unknown[]>(values) as Promise<T>;
}
