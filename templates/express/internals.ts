// What Express does not document: the stacks of its routers and routes. Checked against 4.17, 4.22, 5.0 and 5.3.
import { Router, type RequestHandler, type RequestParamHandler } from 'express';

export interface Route {
  path: unknown;
  methods: Record<string, boolean>;
  stack: { handle: RequestHandler & { isCheck?: true } }[];
}

export interface Layer {
  route?: Route;
  handle: RequestHandler & { stack?: Layer[] };
  match(path: string): unknown;
  /** What it has last matched. */
  path?: string;
}

type Inside = { stack: Layer[]; params: Record<string, RequestParamHandler[]> };

export function insideOf(app: object): Inside {
  const holder = app as { lazyrouter?(): void; _router?: Inside; router?: Inside };
  holder.lazyrouter?.();
  return holder._router ?? holder.router ?? (app as Inside);
}

/** Without these internals a guard in param() would be passed over in silence. */
export function checkInternals(app: object): void {
  const [route] = routesOf(Router().get('/', () => undefined));
  if (insideOf(app).params && route?.methods?.['get'] && typeof route.stack?.[0]?.handle === 'function') return;
  throw new Error('These files were checked against Express 4.17 to 5.3. Update docroute, and generate them again.');
}

export function routesOf(router: object): Route[] {
  return insideOf(router).stack?.flatMap(({ route }) => route ?? []) ?? [];
}

/** The methods that a route names. One from `all()` names none. */
export function methodsOf(route: Route | undefined): string[] {
  const names = Object.keys(route?.methods ?? {}).map((method) => method.toUpperCase());
  return names.includes('_ALL') || names.includes('CONNECT') ? [] : names;
}

/** A step to put into a route's stack. */
export function stepFor(handler: (...args: never[]) => unknown): Route['stack'][0] {
  return routesOf(Router().all('/', handler as RequestHandler))[0]!.stack[0]!;
}

/** Keeps a router from answering OPTIONS by itself for this route, which it does with its own methods only. */
export function hideFromOptions(route: Route): void {
  const { _methods: listed } = route as { _methods?: (isListing: true) => string[] };
  const _methods = (isListing?: true): unknown => (isListing ? listed?.call(route, true) : []);
  Object.assign(route, { _methods, _options: () => [] });
}
