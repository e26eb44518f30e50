import type { Context, Next } from 'hono';
import type { Answer, RequestPart } from './callbacks.js';
import { jsonText } from './json.js';

export type Incoming = Context;

export type Exchange = [c: Context, next: Next];

export function partOf(c: Incoming, part: RequestPart): unknown {
  if (part === 'params') return c.req.param();
  if (part === 'headers') return c.req.header();
  if (part === 'query') {
    return Object.fromEntries(
      Object.entries(c.req.queries()).map(([key, values]) => [key, values.length === 1 ? values[0] : values]),
    );
  }
  const isForm = /form-data|urlencoded/i.test(c.req.header('Content-Type') ?? '');
  // What a validator among the middleware has parsed takes the place of the raw body.
  const valid = (target: string): unknown => c.req.valid(target as never);
  const parsed = isForm ? (valid('form') ?? valid('json')) : (valid('json') ?? valid('form'));
  return parsed ?? (isForm && 'formData' in c.req.bodyCache ? c.req.parseBody({ all: true }) : undefined);
}

export function answer([c]: Exchange, { value, status, type }: Answer): unknown {
  if (status !== undefined) c.status(status as 200);
  if (value === undefined) return c.body(null);
  const headers = type === undefined ? undefined : { 'Content-Type': type };
  if (value instanceof Uint8Array)
    return c.body(value as never, undefined, headers ?? { 'Content-Type': 'application/octet-stream' });
  if (typeof value === 'string') return headers ? c.body(value, undefined, headers) : c.text(value);
  try {
    return headers ? c.json(value as never, undefined, headers) : c.json(value as never);
  } catch {
    return c.body(jsonText(value), undefined, headers ?? { 'Content-Type': 'application/json' });
  }
}
