import type { Callback } from './callbacks.js';
import { step } from './steps.js';

/** Gives, for each key, the middleware that tells `currentRoute` about that route. */
export function describing<Key extends string>(routes: Record<Key, object>): (key: Key) => Callback {
  return (key) => step(([request]) => void Reflect.set(request, Symbol.for('docroute.currentRoute'), routes[key]));
}
