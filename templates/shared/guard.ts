import type { Callback } from './callbacks.js';
import type { Exchange } from './framework.js';
import { refusalFor } from './problems.js';
import { step } from './steps.js';

/** Middleware that runs a provider, which may refuse the request. */
export function guard(provide: (...exchange: Exchange) => Promise<unknown>): Callback {
  return step((exchange) => provide(...exchange).then(() => undefined, refusalFor));
}
