import { Router, type IRouter, type Request } from 'express';
import { looseShape } from '../shared/routing/path-index.js';
import { keepSlashes, type Route } from './internals.js';
import type { App } from './request.js';

/** One of the generated routers, and the prefix under which it serves. */
export interface Mount {
  prefix: string;
  router: IRouter;
}

export interface RouterSettings {
  strict: boolean;
  caseSensitive: boolean;
  mergeParams: boolean;
}

export function routerSettingsOf(app: App): RouterSettings {
  const own = app as Partial<RouterSettings> & { enabled?(name: string): boolean };
  return {
    strict: own.enabled?.('strict routing') ?? own.strict ?? false,
    caseSensitive: own.enabled?.('case sensitive routing') ?? own.caseSensitive ?? false,
    // Merging costs every request a little, and only a router can have parameters to hand down.
    mergeParams: own.enabled === undefined,
  };
}

/** The requests that a route could match. Middleware, or a path that is not text, could match any. */
export function shapeUnder({ prefix }: Mount, route: Route | undefined): string[] {
  const [path, ...others] = [route?.path].flat();
  const isKnown = typeof path === 'string' && others.every((other) => other === `${path}/*`);
  return looseShape(prefix + (isKnown ? path + (others.length > 0 ? '/*' : '') : '/*'));
}

export function mountOn(parent: App, { prefix, router }: Mount): App {
  parent.use(prefix || '/', router);
  keepSlashes(parent);
  return parent;
}

/** A router that holds only this mount, so that a request can be sent straight to it. */
export function entranceTo(mount: Mount, settings: RouterSettings): IRouter {
  return mount.prefix === '' ? mount.router : mountOn(Router(settings), mount);
}

/**
 * Whether the app is faster at trying these mounts in turn than an index would be. It must not get
 * a prefix with a parameter, since it would run param() callbacks ahead of a route's checks.
 */
export function areFew(mounts: Mount[]): boolean {
  const enteredFor = ({ prefix }: Mount): Mount[] =>
    mounts.filter((other) => `${prefix}/`.startsWith(`${other.prefix}/`));
  return (
    mounts.length <= 32 &&
    mounts.every((mount) => !mount.prefix.includes(':') && enteredFor(mount).length <= 2)
  );
}

/** Under a prefix, the / route takes one slash more than the same path would on the app. */
export function hasExtraSlash(req: Request, { strict }: RouterSettings): boolean {
  return (strict ? /^[^?]*\/(?:\?|$)/ : /^[^?]*\/\/(?:\?|$)/).test(req.originalUrl);
}

/** A router on a plain server gets no `req.path`. */
export function pathOf(req: Request): string {
  return (req as { path?: string }).path ?? req.url.replace(/^\w+:\/\/[^/]*|[?#].*/g, '');
}
