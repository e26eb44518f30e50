import type { Context } from 'hono';
import type { Callback, Params, Steps } from './callbacks.js';
import { inPlaceOf, type Check, type Middleware } from './register.js';

/** Hono routes a HEAD request as GET, so a HEAD route is a GET route with this check. */
export const headOnly: Callback = (_params: Params, c: Context) => c.req.method !== 'GET';

function paramsIfPassing(checks: Check[], c: Context): Params | undefined {
  const params: Params = { ...c.req.param() };
  return checks.every((test) => test(params, c)) ? params : undefined;
}

function setParams(c: Context, params: object): void {
  const value = (name?: string): unknown => (name === undefined ? params : (params as Params)[name]);
  Object.defineProperty(c.req, 'param', { value, configurable: true });
}

/**
 * A route's middleware and handler, which a request that fails the checks passes over. They stay
 * separate handlers, so that Hono treats their errors as on any other route.
 */
export function only(tests: Callback[], ...nested: Steps[]): Steps {
  const [checks, steps] = [tests as Check[], nested.flat() as Middleware[]];
  const inside = new WeakSet<Context>();
  const others = checks.filter((test) => test !== headOnly);
  const serves = (c: Context, method: string): string | undefined =>
    paramsIfPassing(others, c) && (method === 'GET' && others.length < checks.length ? 'HEAD' : method);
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
    return Object.assign(inPlaceOf(run, gated), { serves });
  });
}
