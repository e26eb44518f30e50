import type { Callback } from './callbacks.js';
import type { Incoming } from './framework.js';
import { check } from './steps.js';

/** Express gives a catch-all's value as a list of segments. */
export function rest(name: string): Callback {
  return check((params) => {
    params[name] = (params[name] as unknown as string[] | undefined)?.join('/') ?? '';
    return true;
  });
}

export function originOf(req: Incoming): { host: string; scheme: string } {
  return { host: req.host ?? '', scheme: req.protocol };
}
