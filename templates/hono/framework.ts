import type { Context, Next } from 'hono';
import type { Answer, RequestPart } from './callbacks.js';
import { RequestError } from './problems.js';

export type Incoming = Context;

export type Exchange = [c: Context, next: Next];

export async function partOf(c: Incoming, part: RequestPart): Promise<unknown> {
  if (part === 'params') return c.req.param();
  if (part === 'headers') return c.req.header();
  if (part === 'query') {
    return Object.fromEntries(
      Object.entries(c.req.queries()).map(([key, values]) => [key, values.length === 1 ? values[0] : values]),
    );
  }
  const type = c.req.header('Content-Type') ?? '';
  const isForm = /form-data|urlencoded/i.test(type);
  // What a validator among the middleware has parsed takes the place of the raw body.
  const valid = (target: string): unknown => c.req.valid(target as never);
  const parsed = isForm ? (valid('form') ?? valid('json')) : (valid('json') ?? valid('form'));
  if (parsed !== undefined) return parsed;
  try {
    if (isForm) return await c.req.parseBody({ all: true });
    const text = await c.req.text();
    return text === '' ? undefined : /^application\/(?:\S+\+)?json/i.test(type) ? (JSON.parse(text) as unknown) : text;
  } catch {
    throw new RequestError(400, [{ in: 'body', name: 'body', message: 'cannot be parsed' }]);
  }
}

export function answer([c]: Exchange, { value, status, type }: Answer): unknown {
  if (status !== undefined) c.status(status as 200);
  if (value === undefined || status === 204 || status === 205 || status === 304) return c.body(null);
  const headers = type === undefined ? undefined : { 'Content-Type': type };
  if (value instanceof Uint8Array)
    return c.body(value as never, undefined, headers ?? { 'Content-Type': 'application/octet-stream' });
  if (typeof value !== 'string') return headers ? c.json(value as never, undefined, headers) : c.json(value as never);
  return headers ? c.body(value, undefined, headers) : c.text(value);
}
