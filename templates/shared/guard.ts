import type { Callback } from './callbacks.js';
import type { Exchange } from './framework.js';
import { refusalFor } from './problems.js';
import { hasAnswered, preparedBy, step } from './steps.js';

type Provide = (...exchange: Exchange) => Promise<unknown>;

/** Middleware that runs a provider now, ahead of the handler that injects it. */
export function runFirst(provide: Provide): Callback {
  return step((exchange) => provide(...exchange).then(() => undefined, refusalFor));
}

/** Middleware that runs a provider, which refuses by throwing. Other ways to say no stop the request too. */
export function guard(provide: Provide): Callback {
  return runFirst(async (...exchange) => {
    const isRefused = (): boolean => hasAnswered(exchange) || (preparedBy(exchange).status ?? 200) >= 300;
    const wasRefused = isRefused();
    const value = await provide(...exchange);
    if (value === null || value === false || value instanceof Response || (!wasRefused && isRefused()))
      throw new Error('A provider under @middleware gave null, false or a response. To refuse, throw an HttpError.');
  });
}
