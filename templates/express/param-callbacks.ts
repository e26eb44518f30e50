import type { Request, RequestHandler } from 'express';
import { toError } from './callbacks.js';
import { insideOf } from './internals.js';
import type { Setup } from './register.js';

/** A guard in app.param() does not reach a nested router by itself, so this runs it after each route's checks. */
export function withParamCallbacks({ app, hooks }: Setup): void {
  const afterCallbacks = paramCallbacks(app);
  hooks.prepare = ({ stack }) => {
    const first = stack.find(({ handle }) => !handle.isCheck && handle.length < 4);
    if (first) first.handle = afterCallbacks(first.handle);
  };
}

function paramCallbacks(app: object): (handle: RequestHandler) => RequestHandler {
  const callbacks = insideOf(app).params;
  // As in Express, a value that has passed is not looked at again for the request's next route.
  const passed = new WeakMap<Request, { given: Request['params']; made: Request['params'] }>();
  return (handle) => (req, res, next) => {
    const names = Object.keys(req.params).filter((name) => Array.isArray(callbacks[name]));
    if (names.length === 0) return handle(req, res, next);
    const given = { ...req.params };
    const earlier = passed.get(req);
    const pending = names.flatMap((name) => {
      if (!earlier || earlier.given[name] !== given[name])
        return (callbacks[name] ?? []).map((callback) => ({ name, callback }));
      Object.assign(req.params, { [name]: earlier.made[name] });
      return [];
    });
    const proceed = async (error?: unknown): Promise<void> => {
      const first = pending.shift();
      try {
        if (error) next(error);
        else if (first) {
          const { name, callback } = first;
          await callback(req, res, (told?: unknown) => void proceed(told), req.params[name], name);
        } else {
          passed.set(req, { given, made: { ...req.params } });
          await Promise.resolve(handle(req, res, next));
        }
      } catch (thrown) {
        next(thrown || toError(thrown));
      }
    };
    return proceed();
  };
}
