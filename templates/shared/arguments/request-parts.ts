import type { RequestPart } from '../exchange.js';
import { partOf } from '../framework.js';
import type { Converter } from '../handlers/convert.js';
import { Refusal } from '../handlers/refusal.js';
import { validated } from '../handlers/validate.js';
import type { Source } from './source.js';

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

function fromPart(
  part: RequestPart,
  key: string | undefined,
  converter: Converter | undefined,
): Source {
  const refuse = (message: string): Refusal =>
    new Refusal(400, [{ in: part, name: key ?? part, message }]);
  return {
    async read([request], isOptional) {
      const checked = validated.get(request)?.get(part);
      let value = pick(checked ? checked.parsed : await partOf(request, part), key);
      // A schema may have dropped a key that it does not cover.
      if (checked && converter && key && part !== 'body' && !has(checked.parsed, key))
        value = pick(checked.raw, key);
      if (value === undefined && !isOptional) throw refuse('is required');
      if (value === undefined || (value === null && isOptional) || !converter) return value;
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

export function optional(source: Source): Source {
  return { ...source, read: (exchange) => source.read(exchange, true) };
}

/** A destructured parameter, each of whose keys has a source of its own. */
export function keyed(sources: Record<string, Source>): Source[] {
  return Object.entries(sources).map(([key, source], index) => ({
    ...source,
    into: { key, isFirst: index === 0 },
  }));
}
