import type { Request, RequestHandler, RequestParamHandler } from 'express';
import { toError } from '../shared/callback.js';
import type { App } from './request.js';

/** For each request, the parameters in its group's prefix, whose callbacks the app has run itself. */
const inPrefix = new WeakMap<Request, Request['params']>();

export const notePrefix: RequestHandler = (req, _res, next) => {
  inPrefix.set(req, { ...req.params });
  next();
};

/** A guard in app.param() does not reach a nested router by itself, so it is run before `handle`. */
export function afterParamCallbacks(app: App, handle: RequestHandler): RequestHandler {
  type Holder = {
    params: Record<string, RequestParamHandler[]>;
    _router?: Holder;
    router?: Holder;
  };
  const holder = app as unknown as Holder;
  const { params } = holder._router ?? holder.router ?? holder;
  return (req, res, next) => {
    const names = Object.keys(req.params).filter((name) => Array.isArray(params[name]));
    if (names.length === 0) return handle(req, res, next);
    const prefix = inPrefix.get(req);
    const pending = names
      .filter((name) => prefix?.[name] !== req.params[name])
      .flatMap((name) => (params[name] ?? []).map((callback) => ({ name, callback })));
    const proceed = async (error?: unknown): Promise<void> => {
      const first = pending.shift();
      try {
        if (error) next(error);
        else if (!first) await handle(req, res, next);
        else
          await first.callback(
            req,
            res,
            (given?: unknown) => void proceed(given),
            req.params[first.name],
            first.name,
          );
      } catch (thrown) {
        next(thrown || toError(thrown));
      }
    };
    return proceed();
  };
}
