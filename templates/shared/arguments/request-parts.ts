import type { Incoming, RequestPart } from '../exchange.js';
import { partOf } from '../framework.js';
import { headerItems, type Converter } from '../handlers/convert.js';
import { Refusal, type Fault } from '../handlers/refusal.js';
import { validated, type Schema } from '../handlers/validate.js';
import type { Known, Source } from './source.js';

function has(holder: unknown, key: string): boolean {
  return (
    typeof holder === 'object' &&
    holder !== null &&
    Object.prototype.hasOwnProperty.call(holder, key)
  );
}

function pick(holder: unknown, key: string | undefined): unknown {
  if (key === undefined) return holder;
  return has(holder, key) ? (holder as Record<string, unknown>)[key] : undefined;
}

export function fromPart(
  part: Fault['in'],
  key: string | undefined,
  converter: Converter | undefined,
  whole = (request: Incoming): unknown => partOf(request, part as RequestPart),
): Source {
  const refuse = (message: string): Refusal =>
    new Refusal(400, [{ in: part, name: key ?? part, message }]);
  return {
    at: { in: part, key },
    async read([request], isOptional) {
      const checked = validated.get(request)?.get(part as RequestPart);
      let value = pick(checked ? checked.parsed : await whole(request), key);
      if (checked && key && part !== 'body' && !has(checked.parsed, key)) {
        // A schema may spell a header in its own case, and may drop a key that it does not cover.
        const keys = part === 'headers' ? Object.keys(checked.parsed ?? {}) : [];
        const spelt = keys.find((each) => each.toLowerCase() === key);
        value = spelt === undefined ? pick(checked.raw, key) : pick(checked.parsed, spelt);
      }
      if (value === undefined && !isOptional) throw refuse('is required');
      if (value === undefined || (value === null && checked && isOptional) || !converter)
        return value;
      if (part === 'headers' && converter.isList && typeof value === 'string')
        value = headerItems(value);
      const converted = converter.convert(value);
      if (converted === undefined) throw refuse(`must be ${converter.expected}`);
      return converted;
    },
  };
}

export function fromRoute(key?: string, converter?: Converter): Source {
  return fromPart('params', key, converter);
}

export function fromQuery(key?: string, converter?: Converter): Source {
  return fromPart('query', key, converter);
}

export function fromHeader(key?: string, converter?: Converter): Source {
  return fromPart('headers', key, converter);
}

export function fromBody(key?: string, converter?: Converter): Source {
  return fromPart('body', key, converter);
}

type OutputOf<S> = S extends { '~standard': { types?: { output: infer T } | undefined } }
  ? T
  : never;

/** Has tsc hold what a schema gives, or one key of that, to the handler's parameter. */
export function parsedBy<S extends Schema, Key extends string = never>(
  source: Source,
  _schema: S,
  _key?: Key,
): Source<
  Known<
    [Key] extends [never] ? OutputOf<S> : Key extends keyof OutputOf<S> ? OutputOf<S>[Key] : never
  >
> {
  return source;
}

export function optional<T = never>(source: Source<T>): Source<T> {
  return { ...source, read: (exchange) => source.read(exchange, true) };
}

/** A destructured parameter, each of whose keys has a source of its own. */
export function keyed(sources: Record<string, Source<unknown>>): [Source] {
  const spread = Object.entries(sources).map(([key, source], index) => ({
    ...source,
    into: { key, isFirst: index === 0 },
  }));
  // To tsc they are the one argument that they become.
  return spread as unknown as [Source];
}
