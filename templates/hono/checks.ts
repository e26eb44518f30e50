import type { Context } from 'hono';
import { routePath } from 'hono/route';
import type { Callback, Steps } from '../shared/callback.js';
import type { Check, Params } from '../shared/exchange.js';
import { inPlaceOf } from './in-place.js';
import type { Middleware } from './request.js';

/** Hono routes a HEAD request as GET, so a HEAD route is a GET route with this check. */
export const headOnly: Callback = (_params: Params, c: Context) => c.req.method !== 'GET';

export function paramsIfPassing(checks: Check[], c: Context): Params | undefined {
  const params: Params = { ...c.req.param() };
  return checks.every((test) => test(params, c)) ? params : undefined;
}

function setParams(c: Context, params: object): void {
  const value = (name?: string): unknown =>
    name === undefined ? params : (params as Params)[name];
  Object.defineProperty(c.req, 'param', { value, configurable: true });
}

/**
 * A route's middleware and handler, which a request that fails the checks passes over. They stay
 * separate handlers, so that Hono treats their errors as on any other route.
 */
export function only(tests: Callback[], ...nested: Steps[]): Steps {
  const [checks, steps] = [tests as Check[], nested.flat() as Middleware[]];
  const inside = new WeakSet<Context>();
  return steps.map((run, index) => {
    const gated: Middleware = (c, next) => {
      const params = index === 0 && paramsIfPassing(checks, c);
      if (params) {
        setParams(c, params);
        inside.add(c);
      }
      if (!inside.has(c)) return next();
      if (index < steps.length - 1) return run(c, next);
      return run(c, () => {
        inside.delete(c);
        Reflect.deleteProperty(c.req, 'param');
        return next();
      });
    };
    return Object.assign(inPlaceOf(run, gated), { checks });
  });
}

export function check(test: Check): Callback {
  return test;
}

/** Hono's `*` captures nothing, so the value is cut from the path. */
export function rest(name: string): Callback {
  return check((params, request) => {
    const c = request as Context;
    // routePath() fails on an app from another copy of Hono, and Hono 5 has only that.
    const pattern = (c.req as { routePath?: string }).routePath ?? routePath(c);
    const value = c.req.path
      .split('/')
      .slice(pattern.split('/').length - 1)
      .join('/');
    try {
      params[name] = decodeURIComponent(value);
    } catch {
      params[name] = value;
    }
    return true;
  });
}
