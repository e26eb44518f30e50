import type { RequestHandler } from 'express';
import type { Callback } from '../shared/callback.js';
import type { Check, Params } from '../shared/exchange.js';

export function check(test: Check): Callback {
  const handle: RequestHandler = (req, _res, next) =>
    next(test(req.params as Params, req) ? undefined : 'route');
  return Object.assign(handle, { isCheck: true });
}

export function rest(name: string): Callback {
  return check((params) => {
    params[name] = (params[name] as unknown as string[] | undefined)?.join('/') ?? '';
    return true;
  });
}
