// Text does not say what it stands for: `1` may be a string, a number or a list of one. A type says which is meant. A
// schema can only be tried, so each value that it refuses is read again as the kind that the issue asks for.
import { sentAs } from './brackets.js';
import type { RequestPart } from './callbacks.js';
import { itemsOf } from './lists.js';
import type { Decoded } from './request.js';
import { aBoolean, aNumber } from './scalars.js';
import { fieldOf, fieldsOf, parse, type Fields, type Validator } from './validators.js';

interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
  /** No part of the standard, but zod, valibot and ArkType all name the kind that they expect here. */
  readonly expected?: unknown;
}

export type Result = { readonly value?: unknown; readonly issues?: readonly SchemaIssue[] | undefined };

/** A Standard Schema, as zod, valibot and others make. */
export interface Schema {
  readonly '~standard': { readonly validate: (value: unknown) => Result | Promise<Result> };
}

/** A schema sees the values inside another only once that is read right, so each round goes one level deeper. */
const MOST_ROUNDS = 8;

export function issuePath({ path = [] }: SchemaIssue): string[] {
  return path.map((key) => String(typeof key === 'object' ? key.key : key));
}

export async function validateText(schema: Schema['~standard'], sent: Decoded, part: RequestPart): Promise<Result> {
  const root = { ...(sent.value as Fields) };
  const copies = new Set<unknown>([root]);
  const reread = new Set<string>();
  /** The first issue of each value that was then tried as a list, with no sign that one is meant. */
  const guessed = new Map<string, SchemaIssue>();
  const keysOf = (issue: SchemaIssue): string[] =>
    issuePath(issue).map((key) => (part === 'headers' ? key.toLowerCase() : key));
  const idOf = (issue: SchemaIssue): string => JSON.stringify(keysOf(issue));

  const change = (issue: SchemaIssue): boolean => {
    const [keys, id] = [keysOf(issue), idOf(issue)];
    const last = keys.pop();
    if (last === undefined || reread.has(id)) return false;
    reread.add(id);
    const given =
      fieldOf(keys.reduce(fieldOf, root), last) ?? (keys.length === 0 ? fieldOf(sent.flat, last) : undefined);
    const value = given === undefined ? given : readAs(String(issue.expected), given, sent, part);
    if (value === undefined || value === given) return false;
    if (!/array|tuple/i.test(String(issue.expected)) && Array.isArray(value)) guessed.set(id, issue);
    keys.reduce((holder, key) => {
      const inner = holder[key] as object;
      if (!copies.has(inner))
        copies.add((holder[key] = Array.isArray(inner) ? [...(inner as unknown[])] : { ...inner }));
      return holder[key] as Fields;
    }, root)[last] = value;
    return true;
  };

  let result = await schema.validate(withAllSpellings(root, sent, part));
  for (let round = 0; round < MOST_ROUNDS && result.issues?.filter(change).length; round++)
    result = await schema.validate(withAllSpellings(root, sent, part));
  if (!result.issues) return result;
  // A strict schema, or a record, may be written for keys such as `page[size]` as they were sent.
  const flat = hasBrackets(sent.flat) ? await schema.validate(sent.flat) : result;
  if (!flat.issues && hasBrackets(flat.value)) return flat;
  return { issues: [...new Set(result.issues.map((issue) => guessed.get(idOf(issue)) ?? issue))] };
}

function hasBrackets(fields: unknown): boolean {
  return Object.keys(fields ?? {}).some((key) => key.endsWith(']'));
}

/** Undefined where the value stands for nothing of that kind. */
function readAs(expected: string, value: unknown, sent: Decoded, part: RequestPart): unknown {
  const converted = (validator: Validator<unknown>): unknown => {
    try {
      return parse(value, validator, part, undefined, sent);
    } catch {
      return undefined;
    }
  };
  if (/number|int\b/i.test(expected) && !/bigint/i.test(expected)) return converted(aNumber);
  if (/boolean/i.test(expected)) return converted(aBoolean);
  if (/object|record/i.test(expected)) return Array.isArray(value) ? sentAs.get(value) : fieldsOf(value, sent);
  return itemsOf(value, sent);
}

/** Lets a schema find a header in any case, and a key such as `page[size]` as it was sent. */
function withAllSpellings(fields: Fields, { flat }: Decoded, part: RequestPart): Fields {
  if (part !== 'headers' && !hasBrackets(flat)) return { ...fields };
  const find = (key: string | symbol): unknown => {
    if (typeof key !== 'string') return undefined;
    return part === 'headers' ? fieldOf(fields, key.toLowerCase()) : fieldOf(key.endsWith(']') && flat, key);
  };
  const descriptor = (value: unknown): PropertyDescriptor | undefined =>
    value === undefined ? undefined : { value, configurable: true };
  return new Proxy(
    { ...fields },
    {
      get: (all, key): unknown => Reflect.get(all, key) ?? find(key),
      has: (all, key) => key in all || find(key) !== undefined,
      getOwnPropertyDescriptor: (all, key) => Reflect.getOwnPropertyDescriptor(all, key) ?? descriptor(find(key)),
    },
  );
}
