import type { IRouter, RequestHandler } from 'express';
import { isThenable, toError } from './callbacks.js';
import { insideOf } from './internals.js';

/** Express 4 ignores what a handler returns, so a rejection would end the process. */
export function passRejection(handle: RequestHandler): RequestHandler {
  if (handle.length > 3) return handle;
  return (req, res, next) => {
    const result: unknown = handle(req, res, next);
    if (isThenable(result)) result.then(undefined, (thrown: unknown) => next(thrown || toError(thrown)));
  };
}

/** Express 4 takes a second slash off with a prefix, so /panel//secret would pass a guard on /panel/secret. */
export function mountOn(parent: IRouter, prefix: string, router: IRouter): IRouter {
  const layer = insideOf(parent.use(prefix || '/', router)).stack.slice(-1)[0]!;
  const match = layer.match.bind(layer);
  layer.match = (path) => {
    const result = match(path);
    if (layer.path?.endsWith('/')) layer.path = layer.path.slice(0, -1);
    return result;
  };
  return parent;
}
