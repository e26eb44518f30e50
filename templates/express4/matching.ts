import type { Callback } from './callbacks.js';
import type { Incoming } from './framework.js';
import { check } from './steps.js';

/** Express 4 gives a catch-all's value under a number. */
export function rest(name: string): Callback {
  return check((params) => {
    const index =
      Object.keys(params)
        .filter((key) => /^\d+$/.test(key))
        .pop() ?? '0';
    params[name] = params[index] ?? '';
    delete params[index];
    return true;
  });
}

/** Express 4's own `req.host` has no port. */
export function originOf(req: Incoming): { host: string; scheme: string } {
  const trusts = req.app.get('trust proxy fn') as (address: unknown, hop: number) => boolean;
  const forwarded = trusts(req.socket.remoteAddress, 0)
    ? req.get('X-Forwarded-Host')?.split(',')[0]?.trim()
    : undefined;
  return { host: forwarded || (req.get('Host') ?? ''), scheme: req.protocol };
}
