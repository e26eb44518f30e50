import type { Callback } from '../callback.js';
import type { Incoming, RequestPart } from '../exchange.js';
import { partOf, requestMethod, setPart, step } from '../framework.js';
import { headerItems } from './convert.js';
import { isForm } from './parsed-body.js';
import { Refusal, type Fault } from './refusal.js';

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

type Outcome = { readonly value?: unknown; readonly issues?: readonly Issue[] | undefined };

/** A Standard Schema, as zod, valibot and others make. */
export interface Schema {
  readonly '~standard': { readonly validate: (value: unknown) => Outcome | Promise<Outcome> };
}

export const validated = new WeakMap<
  Incoming,
  Map<RequestPart, { raw: unknown; parsed: unknown }>
>();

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

function stepsOf({ path = [] }: Issue): string[] {
  return path.map((key) => String(typeof key === 'object' ? key.key : key));
}

/** Text does not tell one value from a list of one, so a value that the schema refuses is tried as a list too. */
async function validateText(
  validator: Schema['~standard'],
  raw: unknown,
  isHeaders: boolean,
): Promise<Outcome> {
  const check = (value: unknown): Outcome | Promise<Outcome> =>
    validator.validate(isHeaders ? inAnyCase(value as object) : value);
  const first = await check(raw);
  if (!first.issues) return first;
  const keyOf = (issue: Issue): string =>
    (isHeaders ? stepsOf(issue)[0]?.toLowerCase() : stepsOf(issue)[0]) ?? '';
  const refusedIn = ({ issues = [] }: Outcome): Set<string> =>
    new Set(issues.filter(({ path }) => path?.length === 1).map(keyOf));
  const refused = refusedIn(first);
  const lists = Object.entries(raw ?? {}).flatMap(([key, value]): [string, string[]][] =>
    refused.has(key) && typeof value === 'string'
      ? [[key, isHeaders ? headerItems(value) : [value]]]
      : [],
  );
  if (lists.length === 0) return first;
  const second = await check({ ...(raw as object), ...Object.fromEntries(lists) });
  if (!second.issues) return second;
  const stillRefused = refusedIn(second);
  const isList = (issue: Issue): boolean =>
    refused.has(keyOf(issue)) && !stillRefused.has(keyOf(issue));
  const issues = [
    ...first.issues.filter((issue) => !isList(issue)),
    ...second.issues.filter(isList),
  ];
  return issues.length > 0 ? { issues } : second;
}

/** Where `bodyIn` lists methods, a request of any other may come without a body. */
export function validate(
  schemas: Partial<Record<RequestPart, Schema>>,
  { bodyIn }: { bodyIn?: string[] } = {},
): Callback {
  const entries = Object.entries(schemas) as [RequestPart, Schema | undefined][];
  const validators = entries.map(([part, schema]) => {
    if (!schema?.['~standard'])
      throw new TypeError(`The ${part} schema of a route is not a Standard Schema.`);
    return [part, schema['~standard']] as const;
  });
  return step(async (exchange) => {
    const [request] = exchange;
    const needsBody = bodyIn?.includes(requestMethod(exchange) ?? '') ?? true;
    const results = new Map<RequestPart, { raw: unknown; parsed: unknown }>();
    const faults: Fault[] = [];
    try {
      for (const [part, validator] of validators) {
        const raw = await partOf(request, part);
        if (part === 'body' && raw === undefined && !needsBody) continue;
        const isText =
          part === 'body' ? isForm(await partOf(request, 'headers')) : part !== 'params';
        const { value, issues } = await (isText
          ? validateText(validator, raw, part === 'headers')
          : validator.validate(raw));
        results.set(part, { raw, parsed: value });
        if (issues?.length === 0) faults.push({ in: part, name: part, message: 'is invalid' });
        for (const issue of issues ?? [])
          faults.push({ in: part, name: stepsOf(issue).join('.') || part, message: issue.message });
      }
    } catch (error) {
      if (error instanceof Refusal) return error.toAnswer();
      throw error;
    }
    if (faults.length > 0) return new Refusal(422, faults).toAnswer();
    validated.set(request, results);
    for (const [part, { parsed }] of results)
      if (part !== 'headers') setPart(request, part, parsed);
    return undefined;
  });
}
