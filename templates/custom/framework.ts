// A function that is only declared in this folder has no default, so the target's support.eta has to provide it.
import type { Answer, RequestPart } from './callbacks.js';

/** The framework's request: the first argument of its handlers. */
export type Incoming = object;

/** The arguments of a handler. */
export type Exchange = [request: Incoming, response: unknown, next: unknown];

/** Sends a value, and returns what the handler has to return. The value may be a ReadableStream or a Response. */
export declare function answer(exchange: Exchange, answer: Answer): unknown;

export declare function partOf(request: Incoming, part: RequestPart): unknown;
