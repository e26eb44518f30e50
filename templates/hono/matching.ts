import { routePath } from 'hono/route';
import type { Callback } from './callbacks.js';
import type { Incoming } from './framework.js';
import { check } from './steps.js';

/** Hono's `*` captures nothing, so the value is cut from the path. */
export function rest(name: string): Callback {
  return check((params, c) => {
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

export function originOf(c: Incoming): { host: string; scheme: string } {
  const { host, protocol } = new URL(c.req.url);
  return { host, scheme: protocol.slice(0, -1) };
}
