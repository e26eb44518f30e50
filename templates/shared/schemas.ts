import { decodeBody, refuseBody } from './body.js';
import type { Callback, RequestPart } from './callbacks.js';
import type { Incoming } from './framework.js';
import type { Options } from './options.js';
import { decodeHeaders, decodeParams } from './params.js';
import { refusalFor, RequestError, type Issue } from './problems.js';
import { decodeQuery } from './query.js';
import { valueAt, parsedParts, type Decoded } from './request.js';
import { requestMethod } from './response.js';
import { issuePath, validateText, type Result, type Schema } from './schema-text.js';
import { setPart, step } from './steps.js';
import { fieldOf, present, type Validator } from './validators.js';

const DECODERS = { params: decodeParams, query: decodeQuery, headers: decodeHeaders, body: decodeBody };

/** Middleware that parses parts of the request. Where `bodyIn` lists methods, any other may come without a body. */
export function validate(options: Options, schemas: Partial<Record<RequestPart, Schema>>, bodyIn?: string[]): Callback {
  const entries = Object.entries(schemas) as [RequestPart, Schema][];
  for (const [part, schema] of entries)
    if (!schema?.['~standard']) throw new TypeError(`The ${part} schema of a route is not a Standard Schema.`);

  const parseParts = async (request: Incoming, needsBody: boolean): Promise<void> => {
    const results: [part: RequestPart, sent: Decoded, parsed: unknown][] = [];
    const issues: Issue[] = [];
    for (const [part, schema] of entries) {
      const sent: Decoded = await DECODERS[part](request, options);
      if (part === 'body' && sent.value === undefined && !needsBody) continue;
      const result = await (sent.isText ? validateText(schema['~standard'], sent, part) : validateJson(schema, sent));
      const [first] = result.issues ?? [];
      if (sent.isOtherType && first && !(await takesText(schema))) throw refuseBody(415, 'must be JSON or a form');
      results.push([part, sent, result.value]);
      if (result.issues && !first) issues.push({ in: part, name: part, message: 'is invalid' });
      // A key, and a message that quotes a value, may be as long as the body.
      for (const issue of result.issues?.slice(0, 100) ?? []) {
        const keys = issuePath(issue).map((key) => key.slice(0, 100));
        issues.push({ in: part, name: keys.join('.') || part, message: issue.message.slice(0, 1000) });
      }
    }
    if (issues.length > 0) throw new RequestError(422, issues);
    parsedParts.set(request, Object.fromEntries(results.map(([part, ...values]) => [part, lookup(part, ...values)])));
    for (const [part, , parsed] of results) if (part !== 'headers') setPart(request, part, parsed);
  };
  return step((exchange) => {
    const needsBody = bodyIn?.includes(requestMethod(exchange) ?? '') ?? true;
    return parseParts(exchange[0], needsBody).then(() => undefined, refusalFor);
  });
}

interface ZodSchema {
  safeParseAsync?(value: unknown, options: object): Promise<{ data?: unknown; error?: Result }>;
}

/** zod keeps an issue for each wrong value, which takes gigabytes for a large body. There it stops at the first. */
async function validateJson(schema: Schema & ZodSchema, { value, size = 0 }: Decoded): Promise<Result> {
  if (size < 100_000 || !schema.safeParseAsync) return schema['~standard'].validate(value);
  const { data, error } = await schema.safeParseAsync(value, { abortEarly: true });
  return error ?? { value: data };
}

/** Whether a schema is for a string, which shows in its complaint about a number. */
async function takesText({ '~standard': schema }: Schema): Promise<boolean> {
  return /string/i.test(String((await schema.validate(0)).issues?.[0]?.expected));
}

/** A schema may spell a header in its own case, and may drop a key of the text that it does not cover. */
function lookup(part: RequestPart, sent: Decoded, parsed: unknown): (key?: string) => unknown {
  return (key) => {
    if (key === undefined) return parsed;
    const own = Object.keys(parsed ?? {}).find((each) => (part === 'headers' ? each.toLowerCase() : each) === key);
    return own === undefined && part !== 'body' ? valueAt(sent, key) : fieldOf(parsed, own ?? key);
  };
}

type Output<S> = S extends { '~standard': { types?: { output: infer T } | undefined } } ? T : never;
type Field<T, Key> = [Key] extends [never] ? T : Key extends keyof T ? T[Key] : never;
type Known<T> = unknown extends T ? never : Exclude<T, undefined | void>;

/** Stands for what a schema has parsed, or one key of that, so that tsc holds its type to the handler's parameter. */
export const parsedBy: <S extends Schema, Key extends string = never>(
  schema: S,
  key?: Key,
) => Validator<Known<Field<Output<S>, Key>>> = () => present;
