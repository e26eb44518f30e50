import type { Callback } from './callbacks.js';
import { setStatus, step } from './steps.js';

/** Sets the status for a handler that answers for itself. */
export function status(code: number): Callback {
  return step((exchange) => setStatus(exchange, code));
}
