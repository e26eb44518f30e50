import type { Callback } from './calling.js';
import { partOf, setPart, step, type Incoming } from '../framework.js';
import type { Answer } from './send.js';

export type RequestPart = 'params' | 'query' | 'headers' | 'body';

export interface Fault {
  in: RequestPart;
  name: string;
  message: string;
}

/** A request that cannot be served as it stands. */
export class Refusal extends Error {
  readonly status: 400 | 404 | 422;
  readonly faults: Fault[];

  constructor(status: Refusal['status'], faults: Fault[]) {
    super(faults.map(({ name, message }) => `${name}: ${message}`).join('; '));
    this.status = status;
    this.faults = faults;
  }

  /** As problem details (RFC 9457). */
  toAnswer(): Answer {
    const { status, message: detail, faults: errors } = this;
    const title = { 400: 'Bad Request', 404: 'Not Found', 422: 'Unprocessable Content' }[status];
    const value = JSON.stringify({ type: 'about:blank', title, status, detail, errors });
    return { status, value, type: 'application/problem+json' };
  }
}

export function hasBody(headers: Record<string, unknown>): boolean {
  return Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined;
}

/** The body as a parser left it; undefined if the request has none. */
export function parsedBody(
  body: unknown,
  headers: Record<string, unknown>,
  parser: string | undefined,
): unknown {
  const wasSent = hasBody(headers);
  if (wasSent && parser !== undefined) {
    const message = `This route reads the request body, but no body parser has run. Add ${parser} before the routes.`;
    throw Object.assign(new Error(message), { expose: true });
  }
  return !wasSent && typeof body === 'object' && Object.keys(body ?? {}).length === 0
    ? undefined
    : body;
}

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

export function validate(schemas: Partial<Record<RequestPart, Schema>>): Callback {
  const entries = Object.entries(schemas) as [RequestPart, Schema | undefined][];
  const validators = entries.map(([part, schema]) => {
    if (!schema?.['~standard'])
      throw new TypeError(`The ${part} schema of a route is not a Standard Schema.`);
    return [part, schema['~standard']] as const;
  });
  return step(async ([request]) => {
    const results = new Map<RequestPart, { raw: unknown; parsed: unknown }>();
    const faults: Fault[] = [];
    try {
      for (const [part, validator] of validators) {
        const raw = await partOf(request, part);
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
