import type { Middleware } from './request.js';

/** Gives a wrapper the name and the properties of what it wraps, which is where Hono's tools look. */
export function inPlaceOf(original: Middleware, wrapper: Middleware): Middleware {
  return Object.defineProperty(Object.assign(wrapper, original), 'name', { value: original.name });
}
