import type { Callback } from '../callback.js';
import type { Exchange, Incoming, RequestPart } from '../exchange.js';
import { answer, objectsOf, partOf, setStatus } from '../framework.js';
import type { Options } from '../routing/setup.js';
import { locatorOf } from './calling.js';
import type { Converter } from './convert.js';
import { Refusal, type Fault } from './refusal.js';
import { deliver, type Reply } from './send.js';
import { validated } from './validate.js';

/** Where one argument of a handler comes from. */
export interface Source {
  read(exchange: Exchange, isOptional?: boolean): unknown;
  /** It is read only once the request's own values have all proved good. */
  late?: true;
  /** It lets the handler answer for itself. */
  answers?: true;
}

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

export const theRequest: Source = { read: (exchange) => objectsOf(exchange).request };

// In an array, since Fastify's reply is a thenable that `await` would wait on until it is sent.
export const theResponse: Source = {
  read: (exchange) => [objectsOf(exchange).response],
  answers: true,
};

export const theContext: Source = { read: (exchange) => [exchange[0]], answers: true };

export function inject(options: Options, token: string): Source {
  if (!options.services)
    throw new Error(`A handler has @inject(${token}). Pass the option "services" to provide it.`);
  return { read: ([request]) => options.services?.(token, request), late: true };
}

interface ModelOptions {
  converter?: Converter;
  key?: string;
  withTrashed?: true;
  parent?: Source;
}

const models = new WeakMap<Incoming, Map<string, unknown>>();

/** The model that a `@bind` finder gives for a route parameter. Each is looked up once a request. */
export function model(
  name: string,
  finder: Callback,
  { converter, key, withTrashed, parent }: ModelOptions = {},
): Source {
  return {
    late: true,
    async read(exchange) {
      const [request] = exchange;
      const found = models.get(request) ?? new Map<string, unknown>();
      models.set(request, found);
      if (found.has(name)) return found.get(name);
      const value = await fromPart('params', name, converter).read(exchange, true);
      if (value === undefined) return undefined;
      const hints = {
        key,
        parent: await parent?.read(exchange),
        withTrashed: withTrashed ?? false,
        request,
      };
      const result = await (await locatorOf(finder)(request))(value, hints);
      if (result === undefined || result === null || result === false) {
        throw new Refusal(404, [{ in: 'params', name, message: 'was not found' }]);
      }
      found.set(name, result);
      return result;
    },
  };
}

async function readArguments(sources: Source[], exchange: Exchange): Promise<unknown[] | Refusal> {
  const args: unknown[] = [];
  const faults: Fault[] = [];
  for (const late of [undefined, true]) {
    for (const [index, source] of sources.entries()) {
      if (source.late !== late) continue;
      try {
        const value = await source.read(exchange);
        args[index] = source.answers ? (value as unknown[])[0] : value;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        if (late) return error;
        faults.push(...error.faults);
      }
    }
    if (faults.length > 0) return new Refusal(400, faults);
  }
  return args;
}

/** Calls a handler with arguments from the request, and sends what it returns. */
export function bound(handler: Callback, sources: Source[], reply: Reply = {}): Callback {
  const locate = locatorOf(handler);
  const answersForItself = sources.some((source) => source.answers);
  return async function (this: unknown, ...exchange: Exchange) {
    const args = await readArguments(sources, exchange);
    if (args instanceof Refusal) return answer(exchange, args.toAnswer());
    const method = await locate(exchange[0]);
    if (!answersForItself) return deliver(exchange, await method.apply(this, args), reply);
    if (reply.status !== undefined) setStatus(exchange, reply.status);
    // Fastify takes this async function as done when it ends, unless it gives the reply to wait for.
    return method.apply(this, args) ?? objectsOf(exchange).response;
  };
}
