// What Express 4 needs in place of the declarations in ../express.
import type { Request, RequestHandler } from 'express';
import { check } from '../express/checks.js';
import { isThenable, toError, type Callback } from '../shared/callback.js';

/** Express 4 ignores what a handler returns, so a rejection would end the process. */
export function passRejection(handle: RequestHandler): RequestHandler {
  if (handle.length > 3) return handle;
  return (req, res, next) => {
    const result: unknown = handle(req, res, next);
    if (isThenable(result))
      result.then(undefined, (thrown: unknown) => next(thrown || toError(thrown)));
  };
}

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
export function originOf(req: Request): { host: string; scheme: string } {
  const trusts = req.app.get('trust proxy fn') as (address: unknown, hop: number) => boolean;
  const forwarded = trusts(req.socket.remoteAddress, 0)
    ? req.get('X-Forwarded-Host')?.split(',')[0]?.trim()
    : undefined;
  return { host: forwarded || (req.get('Host') ?? ''), scheme: req.protocol };
}
