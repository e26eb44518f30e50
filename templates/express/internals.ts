// Every use of what Express does not document: the stacks of its routers and routes, and its table
// of param() callbacks. Checked against Express 4.17, 4.22, 5.0 and 5.3.
import {
  Router,
  type ErrorRequestHandler,
  type RequestHandler,
  type RequestParamHandler,
} from 'express';

export type Handle = RequestHandler & { isCheck?: true };

export interface Route {
  path: unknown;
  methods: Record<string, boolean>;
  stack: { handle: Handle }[];
}

interface Layer {
  route?: Route;
  handle: RequestHandler & { stack?: Layer[] };
  match(path: string): unknown;
  /** Express 4 only: its pattern, and what that last matched. */
  regexp?: RegExp;
  path?: string;
}

interface Inside {
  stack: Layer[];
  params: Record<string, RequestParamHandler[]>;
}

function insideOf(app: object): Inside {
  const holder = app as { lazyrouter?(): void; _router?: Inside; router?: Inside };
  holder.lazyrouter?.();
  return holder._router ?? holder.router ?? (app as Inside);
}

/** Without these internals a guard in param() would be passed over in silence. */
export function checkInternals(app: object): void {
  const { stack, params } = insideOf(app) as Partial<Inside>;
  const layer = (insideOf(Router().get('/', () => undefined)) as Partial<Inside>).stack?.[0];
  const route: Partial<Route> = layer?.route ?? {};
  if (!stack || !params || !layer?.match || !route.methods?.['get'] || !route.stack?.[0]?.handle) {
    throw new Error(
      'This Express keeps its routes in a way that these files do not know. They were checked against Express 4.17 to 5.3. Update docroute, and generate them again.',
    );
  }
}

/** The app's param() callbacks by name, with those that it gets later. */
export function paramCallbacksOf(app: object): Inside['params'] {
  return insideOf(app).params;
}

/** A router's routes, with undefined for each middleware between them. */
export function routesOf(router: object): (Route | undefined)[] {
  return insideOf(router).stack.map(({ route }) => route);
}

/** The methods that a route names. One from `all()` names none. */
export function methodsOf({ methods }: Route): string[] {
  const names = Object.keys(methods).map((method) => method.toUpperCase());
  return names.includes('_ALL') || names.includes('CONNECT') ? [] : names;
}

/**
 * Express 4 takes a second slash off with a prefix, so /panel//secret would reach /secret past a
 * guard on /panel/secret. This makes the last mount of `parent` leave that slash.
 */
export function keepSlashes(parent: object): void {
  const [layer] = insideOf(parent).stack.slice(-1);
  if (!layer?.regexp) return;
  const match = layer.match.bind(layer);
  layer.match = (path) => {
    const result = match(path);
    if (layer.path?.endsWith('/')) layer.path = layer.path.slice(0, -1);
    return result;
  };
}

/** Puts a check before a route's steps. */
export function addCheck(route: Route, check: RequestHandler): void {
  const [sample] = routesOf(Router().all('/', check));
  route.stack.unshift(...(sample?.stack ?? []));
}

/** Puts an error handler after a route's steps. */
export function addLast(route: Route, handler: ErrorRequestHandler): void {
  const [sample] = routesOf(Router().all('/', handler));
  route.stack.push(...(sample?.stack ?? []));
}

/** Keeps a router from answering OPTIONS by itself for this route, which it does for its own only. */
export function hideFromOptions(route: Route): void {
  const { _methods: listed } = route as { _methods?: (isListing: true) => string[] };
  const _methods = (isListing?: true): unknown => (isListing ? listed?.call(route, true) : []);
  Object.assign(route, { _methods, _options: () => [] });
}

/** Whether a route takes a method, given in lower case. */
export function serves({ methods }: Route, method: string): boolean | undefined {
  return methods[method] ?? methods['_all'] ?? (method === 'head' && methods['get']);
}

/** Lets tools that list an app's routes see these routers behind `handle`. */
export function showRouters(handle: RequestHandler, routers: object[]): void {
  const stack = routers.flatMap((router) => insideOf(router).stack);
  Object.setPrototypeOf(handle, Object.assign(Router(), { stack }));
}

/** What the app's own routes have for a path. */
export interface Neighbours {
  methods: string[];
  /** One that comes after the generated routes may answer OPTIONS. */
  hasLaterOptions: boolean;
}

export function neighboursOf(app: object, ours: RequestHandler, path: string): Neighbours {
  const { stack } = insideOf(app);
  const fits = (layer: Layer): boolean => {
    try {
      return Boolean(layer.match(path));
    } catch {
      return false;
    }
  };
  const hasOptions = ({ route, handle }: Layer): boolean =>
    route ? methodsOf(route).includes('OPTIONS') : (handle.stack?.some(hasOptions) ?? false);
  // Tracers wrap a handle, but keep its stack.
  const position = stack.findIndex(({ handle }) => handle.stack === insideOf(ours).stack);
  return {
    methods: stack.flatMap((layer) => (layer.route && fits(layer) ? methodsOf(layer.route) : [])),
    hasLaterOptions: stack.slice(position + 1).some((layer) => fits(layer) && hasOptions(layer)),
  };
}
