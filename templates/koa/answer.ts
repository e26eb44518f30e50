import { Readable } from 'node:stream';
import type { Context, Next } from 'koa';
import type { Callback } from '../shared/callback.js';
import type { Answer } from '../shared/exchange.js';
import { whenClosed, type Stop } from '../shared/framework.js';
import { runTerminate } from '../shared/handlers/calling.js';
import { mergedHeader } from '../shared/results/headers.js';
import type { Exchange } from './request.js';

export function step(
  work: (exchange: Exchange) => Answer | void | Promise<Answer | void>,
): Callback {
  return async (...exchange: Exchange): Promise<unknown> => {
    const result = await work(exchange);
    return result ? answer(exchange, result) : exchange[1]();
  };
}

export function answer(exchange: Exchange, { value, status, type }: Answer): unknown {
  const [ctx] = exchange;
  // Given a Response, Koa would join its cookies into one, and not cancel its body when the client leaves.
  if (value instanceof Response) {
    ctx.body = value.body ? asNode(value.body) : '';
    value.headers.forEach((text, name) => setResponseHeader(exchange, name, text));
    ctx.status = value.status;
    if (ctx.type === 'text/event-stream') readyForEvents(ctx);
    return undefined;
  }
  // Koa would take text that starts with "<" for HTML.
  if (typeof value === 'string') ctx.type = type ?? (ctx.type || 'text');
  if (value instanceof ReadableStream) ctx.body = asNode(value);
  else ctx.body = value instanceof Uint8Array ? Buffer.from(value) : (value ?? null);
  if (status !== undefined) ctx.status = status;
  return undefined;
}

/** The first event may be a long time coming, and a client that leaves is no error. */
function readyForEvents(ctx: Context): void {
  ctx.res.once('pipe', () => ctx.res.flushHeaders());
  const report = ctx.onerror.bind(ctx);
  ctx.onerror = (error: (Error & { code?: string }) | undefined) => {
    const hasLeft = ctx.res.destroyed || ctx.req.socket.destroyed;
    if (!hasLeft || !/PREMATURE_CLOSE|ECONNRESET|EPIPE/.test(error?.code ?? ''))
      report(error as Error);
  };
}

/** Koa listens for errors only once all middleware is done, and an earlier one would end the process. */
function asNode(stream: ReadableStream): Readable {
  return Readable.fromWeb(stream as never).on('error', () => undefined);
}

export function afterResponse(terminate: Callback): Callback {
  return (ctx: Context, next: Next) => {
    ctx.res.once('close', () => void runTerminate(terminate, ctx));
    return next();
  };
}

export function setStatus([ctx]: Exchange, status: number): void {
  ctx.status = status;
}

export function setResponseHeader([ctx]: Exchange, name: string, text: string): void {
  if (name === 'set-cookie') ctx.append(name, text);
  else ctx.set(name, mergedHeader(name, ctx.res.getHeader(name), text));
}

export function hasAnswered([ctx]: Exchange): boolean {
  return ctx.body !== undefined || ctx.respond === false || ctx.headerSent;
}

/** Koa's status is 404 until something sets it. */
export function preparedBy([ctx]: Exchange): Omit<Answer, 'value'> {
  return { status: Reflect.get(ctx.response, '_explicitStatus') ? ctx.status : undefined };
}

export function whenClientLeaves([ctx]: Exchange, stop: Stop): void {
  whenClosed(ctx.res, stop);
}
