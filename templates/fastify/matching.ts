import type { Callback } from './callbacks.js';
import type { Incoming } from './framework.js';
import { check } from './steps.js';

/** Fastify gives a catch-all's value under `*`. */
export function rest(name: string): Callback {
  return check((params) => {
    params[name] = params['*'] ?? '';
    delete params['*'];
    return true;
  });
}

export function originOf(request: Incoming): { host: string; scheme: string } {
  return { host: request.host, scheme: request.protocol ?? 'http' };
}
