import type { Answer } from './callbacks.js';
import { answer, type Exchange } from './framework.js';
import { setNodeHeader, whenClosed, type NodeResponse } from './node-response.js';

/** The content types whose bodies are passed on without a wait for their first bytes. */
export const SENT_UNREAD = /^text\/event-/;

/** Sends a ReadableStream or a Response. */
export function answerStream(exchange: Exchange, stream: Answer): unknown {
  return answer(exchange, stream);
}

export function requestMethod([request]: Exchange): string | undefined {
  return (request as { method?: string }).method;
}

export function setResponseHeader([, response]: Exchange, name: string, text: string): void {
  setNodeHeader(response as NodeResponse, name, text);
}

/** Calls `stop` when the client has left, or at once if it has already, and may do so after a whole response. */
export function whenClientLeaves([, response]: Exchange, stop: (isWhole?: boolean) => void): void {
  whenClosed(response as NodeResponse | undefined, stop);
}
