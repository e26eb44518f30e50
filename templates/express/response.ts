import type { Answer } from './callbacks.js';
import type { Exchange } from './framework.js';
import { setNodeHeader, whenClosed } from './node-response.js';

/** The content types whose bodies are passed on without a wait for their first bytes. */
export const SENT_UNREAD = /^text\/event-/;

/** Sets nothing until the body's first bytes are there, so that an early failure gets a clean error. */
export async function answerStream([req, res]: Exchange, { value, status = res.statusCode }: Answer): Promise<void> {
  const response = value instanceof Response ? value : new Response(value as ReadableStream, { status });
  const reader = response.body?.getReader();
  const cancel = (): void => void reader?.cancel().catch(() => undefined);
  if (res.destroyed || req.method === 'HEAD') cancel();
  else res.once('close', cancel);
  let chunk = await reader?.read();
  if (reader && !res.hasHeader('Content-Type')) res.type('application/octet-stream');
  response.headers.forEach((text, name) => setNodeHeader(res, name, text));
  res.status(response.status);
  // There is one listener for all chunks, since under compression `once` never removes its own.
  let resume = (): void => undefined;
  res.on('drain', () => resume()).on('close', () => resume());
  for (; chunk?.done === false; chunk = await reader?.read())
    if (!res.write(chunk.value) && !res.destroyed) await new Promise<void>((resolve) => (resume = resolve));
  res.end();
}

export function requestMethod([req]: Exchange): string {
  return req.method;
}

export function setResponseHeader([, res]: Exchange, name: string, text: string): void {
  setNodeHeader(res, name, text);
}

export function whenClientLeaves([, res]: Exchange, stop: (isWhole?: boolean) => void): void {
  whenClosed(res, stop);
}
