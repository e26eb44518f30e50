import type { NextFunction, Request, Response } from 'express';
import { andThen, type Callback } from '../shared/callback.js';
import type { Answer } from '../shared/exchange.js';
import { setResponseHeader } from '../shared/framework.js';
import { runTerminate } from '../shared/handlers/calling.js';
import type { Exchange } from './request.js';

export function step(
  work: (exchange: Exchange) => Answer | void | Promise<Answer | void>,
): Callback {
  return (...exchange: Exchange) =>
    andThen(work(exchange), (result) => (result ? answer(exchange, result) : exchange[2]()));
}

export function answer(exchange: Exchange, { value, status, type }: Answer): unknown {
  const [, res] = exchange;
  if (value instanceof globalThis.Response) return pour(value, exchange);
  if (status !== undefined) res.status(status);
  if (value instanceof ReadableStream)
    return pour(new globalThis.Response(value, { status: res.statusCode }), exchange);
  if (value === undefined) res.end();
  else if (typeof value === 'string')
    res.type(type ?? res.get('Content-Type') ?? 'text/plain').send(value);
  else if (value instanceof Uint8Array) res.send(Buffer.from(value));
  else res.json(value);
  return undefined;
}

/** Sets nothing until the body's first bytes are there, so that an early failure gets a clean error. */
async function pour(
  { body, headers, status }: globalThis.Response,
  exchange: Exchange,
): Promise<void> {
  const [req, res] = exchange;
  const reader = body?.getReader();
  const cancel = (): void => void reader?.cancel().catch(() => undefined);
  if (res.destroyed || req.method === 'HEAD') cancel();
  else res.once('close', cancel);
  let chunk = await reader?.read();
  if (body && !res.hasHeader('Content-Type')) res.type('application/octet-stream');
  headers.forEach((text, name) => setResponseHeader(exchange, name, text));
  res.status(status);
  for (; chunk?.done === false; chunk = await reader?.read()) {
    if (!res.write(chunk.value)) await new Promise((resolve) => res.once('drain', resolve));
  }
  res.end();
}

export function afterResponse(terminate: Callback): Callback {
  return (req: Request, res: Response, next: NextFunction) => {
    res.once('close', () => void runTerminate(terminate, req, res));
    next();
  };
}

export function setStatus([, res]: Exchange, status: number): void {
  res.status(status);
}
