import type { Callback } from './callbacks.js';
import type { Incoming } from './framework.js';
import { check } from './steps.js';

/** An empty catch-all has no value. */
export function rest(name: string): Callback {
  return check((params) => {
    params[name] ??= '';
    return true;
  });
}

export function originOf(ctx: Incoming): { host: string; scheme: string } {
  return { host: ctx.host, scheme: ctx.protocol };
}
