import type { Callback, Method } from './callbacks.js';
import type { Incoming } from './framework.js';

/** Gives the method to run for a request, where its class is built for each request or asynchronously. */
export type Locate = (request: Incoming) => Method | PromiseLike<Method>;

export const locators = new WeakMap<Callback, Locate>();

export function locatorOf(handler: Callback): Locate {
  return locators.get(handler) ?? (() => handler as Method);
}

/** Runs a middleware's `terminate`. The response is gone, so a failure can only be logged. */
export async function runTerminate(terminate: Callback, request: Incoming, ...others: unknown[]): Promise<void> {
  try {
    const method = await locatorOf(terminate)(request);
    await method(request, ...others);
  } catch (error) {
    console.error('A terminate method failed:', error);
  }
}
