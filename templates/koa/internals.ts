// Every use of what @koa/router does not document: the layers in a router's stack, and what it
// notes of them on the context. Checked against @koa/router 14.0, 15.0 and 15.7.
import Router from '@koa/router';
import type { Context, Next } from 'koa';
import type { Params } from './callbacks.js';

/** Tests a request before any of a route's middleware runs. It may rewrite the parameters. */
export type Check = (params: Params, ctx: Context) => boolean;

export type Middleware = ((ctx: Context, next: Next) => unknown) & { checks?: Check[] };

export type ParamCallback = (value: string | undefined, ctx: Context, next: Next) => unknown;

/** One route. A router that is nested in another has its layers copied there, with their own fields. */
export interface Layer {
  path: string;
  methods: string[];
  stack: Middleware[];
  match(path: string): boolean;
  captures(path: string): string[];
  params(path: string, captures: string[]): Params;
  param(name: string, callback: ParamCallback): unknown;
  setPrefix(prefix: string): unknown;
  /** On a generated route. `owner` is the same for all routes of one registration. */
  generated?: { owner: object; checks: Check[]; steps: Middleware[] };
  /** It is there only to answer a wrong method. */
  isProbe?: true;
}

export function layersOf(router: object): Layer[] {
  return (router as { stack: Layer[] }).stack;
}

/** Without these internals a route's checks, or a guard in param(), would be passed over. */
export function checkInternals(): void {
  const router = new Router();
  router.get('/', () => undefined);
  const layer: Partial<Layer> = (layersOf(router) as Layer[] | undefined)?.[0] ?? {};
  const used = ['path', 'methods', 'stack', 'match', 'captures', 'params', 'param', 'setPrefix'];
  if (!used.every((name) => Reflect.get(layer, name))) {
    throw new Error(
      'These files were checked against @koa/router 14.0 to 15.7. Update docroute, and generate them again.',
    );
  }
}

/** A strict router joins the prefix /users and the path / to /users/. */
export function dropSlash(layer: Layer, prefix: string): void {
  if (prefix === '' || layer.path !== `${prefix}/`) return;
  layer.path = prefix;
  layer.setPrefix('');
}

/** The path that routers go by. */
export function pathOf(ctx: Context): string {
  return (ctx['newRouterPath'] as string | undefined) || ctx.path;
}

/** The layers that have the request's path, in the routers that it has been through. */
export function matchedLayers(ctx: Context): Layer[] {
  return (ctx['matched'] as Layer[] | undefined) ?? [];
}

export function paramsIn(layer: Layer, ctx: Context): Params {
  const path = pathOf(ctx);
  return layer.params(path, layer.captures(path));
}

/** Tells the context that this route answers, as a router does before it runs one. */
export function enterLayer(layer: Layer, ctx: Context): void {
  const params = paramsIn(layer, ctx);
  const captures = layer.captures(pathOf(ctx));
  Object.assign(ctx, { params, captures, routerPath: layer.path, _matchedRoute: layer.path });
  Object.assign(ctx.request, { params });
}
