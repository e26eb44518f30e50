import { Readable } from 'node:stream';
import type { Context } from 'koa';
import type { Answer } from './callbacks.js';
import type { Exchange } from './framework.js';
import { setNodeHeader, whenClosed } from './node-response.js';

/** The content types whose bodies are passed on without a wait for their first bytes. */
export const SENT_UNREAD = /^text\/event-/;

/** Given a Response itself, Koa would join its cookies into one, and not cancel its body when the client leaves. */
export function answerStream([ctx]: Exchange, { value, status }: Answer): void {
  if (value instanceof Response) {
    ctx.body = value.body ? asNode(value.body) : '';
    value.headers.forEach((text, name) => setNodeHeader(ctx.res, name, text));
    ctx.status = value.status;
    if (ctx.type === 'text/event-stream') readyForEvents(ctx);
  } else {
    ctx.body = asNode(value as ReadableStream);
    if (status !== undefined) ctx.status = status;
  }
}

/** The first event may be a long time coming, and a client that leaves is no error. */
function readyForEvents(ctx: Context): void {
  ctx.res.once('pipe', () => ctx.res.flushHeaders());
  const report = ctx.onerror.bind(ctx);
  ctx.onerror = (error: (Error & { code?: string }) | undefined) => {
    const hasLeft = ctx.res.destroyed || ctx.req.socket.destroyed;
    if (!hasLeft || !/PREMATURE_CLOSE|ECONNRESET|EPIPE/.test(error?.code ?? '')) report(error as Error);
  };
}

/** Koa listens for errors only once all middleware is done, and an earlier one would end the process. */
function asNode(stream: ReadableStream): Readable {
  return Readable.fromWeb(stream as never).on('error', () => undefined);
}

export function requestMethod([ctx]: Exchange): string {
  return ctx.method;
}

export function setResponseHeader([ctx]: Exchange, name: string, text: string): void {
  setNodeHeader(ctx.res, name, text);
}

export function whenClientLeaves([ctx]: Exchange, stop: (isWhole?: boolean) => void): void {
  whenClosed(ctx.res, stop);
}
