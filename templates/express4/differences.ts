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

/**
 * Express 4 takes a second slash off with the prefix. /panel//secret would then reach /secret, past
 * a guard on /panel/secret, so it is given a third one to take.
 */
export function keepSlashes(prefix: string, entrance: RequestHandler): RequestHandler {
  if (prefix === '') return entrance;
  const depth = prefix.split('/').length - 1;
  const doubled = new RegExp(`^(?:\\w+://[^/]*)?(?:[/\\\\][^/\\\\?]+){${depth}}(?=[/\\\\]{2})`);
  return (req, res, next) => {
    const { url } = req;
    if (!doubled.test(url)) return entrance(req, res, next);
    req.url = url.replace(doubled, '$&/');
    return entrance(req, res, (error?: unknown) => {
      req.url = url;
      next(error);
    });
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
