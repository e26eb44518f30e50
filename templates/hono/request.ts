import type { Context, Next } from 'hono';
import type { Check, RequestPart } from '../shared/exchange.js';
import { Refusal } from '../shared/handlers/refusal.js';

export type Incoming = Context;

export type Exchange = [c: Context, next: Next];

export type Middleware = ((c: Context, next: Next) => unknown) & { checks?: Check[] };

export function originOf(c: Context): { host: string; scheme: string } {
  const { host, protocol } = new URL(c.req.url);
  return { host, scheme: protocol.slice(0, -1) };
}

export async function partOf(c: Context, part: RequestPart): Promise<unknown> {
  if (part === 'params') return c.req.param();
  if (part === 'headers') return c.req.header();
  if (part === 'query') {
    return Object.fromEntries(
      Object.entries(c.req.queries()).map(([key, values]) => [
        key,
        values.length === 1 ? values[0] : values,
      ]),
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
    return text === ''
      ? undefined
      : /^application\/(?:\S+\+)?json/i.test(type)
        ? (JSON.parse(text) as unknown)
        : text;
  } catch {
    throw new Refusal(400, [{ in: 'body', name: 'body', message: 'cannot be parsed' }]);
  }
}

export function setPart(c: Context, part: Exclude<RequestPart, 'headers'>, value: unknown): void {
  c.req.addValidatedData(
    ({ body: 'json', params: 'param', query: 'query' } as const)[part],
    value as object,
  );
}

export function objectsOf([c]: Exchange): { request: unknown; response: unknown } {
  return { request: c.req, response: undefined };
}
