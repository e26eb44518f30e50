import type { Callback } from '../callback.js';
import type { Incoming, RequestPart } from '../exchange.js';
import { partOf, requestMethod, setPart, step } from '../framework.js';
import { Refusal, type Fault } from './refusal.js';

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

type Outcome = { readonly value?: unknown; readonly issues?: readonly Issue[] | undefined };

/** A Standard Schema, as zod, valibot and others make. */
interface Schema {
  readonly '~standard': { readonly validate: (value: unknown) => Outcome | Promise<Outcome> };
}

export const validated = new WeakMap<
  Incoming,
  Map<RequestPart, { raw: unknown; parsed: unknown }>
>();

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
        const { value, issues } = await validator.validate(raw);
        results.set(part, { raw, parsed: value });
        if (issues?.length === 0) faults.push({ in: part, name: part, message: 'is invalid' });
        for (const { path = [], message } of issues ?? []) {
          const name = path.map((key) => String(typeof key === 'object' ? key.key : key)).join('.');
          faults.push({ in: part, name: name || part, message });
        }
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
