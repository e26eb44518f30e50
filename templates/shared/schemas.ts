import { decodeBody } from './body.js';
import type { Callback, RequestPart } from './callbacks.js';
import { partOf, type Incoming } from './framework.js';
import { headerItems } from './lists.js';
import { refusalFor, RequestError, type Issue } from './problems.js';
import { decodeQuery } from './query.js';
import { parsedParts, type Decoded } from './request.js';
import { requestMethod } from './response.js';
import { setPart, step } from './steps.js';
import { fieldOf, present, type Validator } from './validators.js';

interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

type Result = { readonly value?: unknown; readonly issues?: readonly SchemaIssue[] | undefined };

/** A Standard Schema, as zod, valibot and others make. */
export interface Schema {
  readonly '~standard': { readonly validate: (value: unknown) => Result | Promise<Result> };
}

/** Middleware that parses parts of the request. Where `bodyIn` lists methods, any other may come without a body. */
export function validate(
  schemas: Partial<Record<RequestPart, Schema>>,
  { bodyIn }: { bodyIn?: string[] } = {},
): Callback {
  const entries = Object.entries(schemas) as [RequestPart, Schema][];
  for (const [part, schema] of entries)
    if (!schema?.['~standard']) throw new TypeError(`The ${part} schema of a route is not a Standard Schema.`);
  return step((exchange) => {
    const needsBody = bodyIn?.includes(requestMethod(exchange) ?? '') ?? true;
    return parseParts(exchange[0], entries, needsBody).then(() => undefined, refusalFor);
  });
}

async function parseParts(request: Incoming, schemas: [RequestPart, Schema][], needsBody: boolean): Promise<void> {
  const results: [part: RequestPart, sent: unknown, parsed: unknown][] = [];
  const issues: Issue[] = [];
  for (const [part, { '~standard': schema }] of schemas) {
    const { value, isText } = await decode(request, part);
    if (part === 'body' && value === undefined && !needsBody) continue;
    const result = await (isText ? validateText(schema, value, part === 'headers') : schema.validate(value));
    results.push([part, value, result.value]);
    if (result.issues?.length === 0) issues.push({ in: part, name: part, message: 'is invalid' });
    for (const issue of result.issues ?? [])
      issues.push({ in: part, name: pathOf(issue).join('.') || part, message: issue.message });
  }
  if (issues.length > 0) throw new RequestError(422, issues);
  parsedParts.set(request, Object.fromEntries(results.map(([part, ...values]) => [part, lookup(part, ...values)])));
  for (const [part, , parsed] of results) if (part !== 'headers') setPart(request, part, parsed);
}

async function decode(request: Incoming, part: RequestPart): Promise<Decoded> {
  if (part === 'body') return decodeBody(request);
  if (part === 'query') return decodeQuery(request);
  return { value: await partOf(request, part), isText: part === 'headers' };
}

/** A schema may spell a header in its own case, and may drop a key of the text that it does not cover. */
function lookup(part: RequestPart, sent: unknown, parsed: unknown): (key?: string) => unknown {
  return (key) => {
    if (key === undefined) return parsed;
    const own = Object.keys(parsed ?? {}).find((each) => (part === 'headers' ? each.toLowerCase() : each) === key);
    return own === undefined && part !== 'body' ? fieldOf(sent, key) : fieldOf(parsed, own ?? key);
  };
}

function pathOf({ path = [] }: SchemaIssue): string[] {
  return path.map((key) => String(typeof key === 'object' ? key.key : key));
}

type Output<S> = S extends { '~standard': { types?: { output: infer T } | undefined } } ? T : never;

type Known<T> = unknown extends T ? never : Exclude<T, undefined | void>;

type Field<T, Key> = [Key] extends [never] ? T : Key extends keyof T ? T[Key] : never;

/** Stands for what a schema has parsed, or one key of that, so that tsc holds its type to the handler's parameter. */
export const parsedBy: <S extends Schema, Key extends string = never>(
  schema: S,
  key?: Key,
) => Validator<Known<Field<Output<S>, Key>>> = () => present;

/** Lets a schema find a header under any spelling. */
function inAnyCase(headers: object): object {
  const lower = (key: string | symbol): string | symbol =>
    typeof key === 'string' && !(key in headers) ? key.toLowerCase() : key;
  return new Proxy(
    { ...headers },
    {
      get: (all, key): unknown => Reflect.get(all, lower(key)),
      has: (all, key) => lower(key) in all,
      getOwnPropertyDescriptor: (all, key) => Reflect.getOwnPropertyDescriptor(all, lower(key)),
    },
  );
}

/** Text does not tell one value from a list of one, so a value that the schema refuses is tried as a list too. */
async function validateText(validator: Schema['~standard'], raw: unknown, isHeaders: boolean): Promise<Result> {
  const check = (value: unknown): Result | Promise<Result> =>
    validator.validate(isHeaders ? inAnyCase(value as object) : value);
  const first = await check(raw);
  if (!first.issues) return first;
  const keyOf = (issue: SchemaIssue): string => (isHeaders ? pathOf(issue)[0]?.toLowerCase() : pathOf(issue)[0]) ?? '';
  const refusedIn = ({ issues = [] }: Result): Set<string> =>
    new Set(issues.filter(({ path }) => path?.length === 1).map(keyOf));
  const refused = refusedIn(first);
  const lists = Object.entries(raw ?? {}).flatMap(([key, value]): [string, string[]][] =>
    refused.has(key) && typeof value === 'string' ? [[key, isHeaders ? headerItems(value) : [value]]] : [],
  );
  if (lists.length === 0) return first;
  const second = await check({ ...(raw as object), ...Object.fromEntries(lists) });
  if (!second.issues) return second;
  const stillRefused = refusedIn(second);
  const isList = (issue: SchemaIssue): boolean => refused.has(keyOf(issue)) && !stillRefused.has(keyOf(issue));
  const issues = [...first.issues.filter((issue) => !isList(issue)), ...second.issues.filter(isList)];
  return issues.length > 0 ? { issues } : second;
}
