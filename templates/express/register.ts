import { Router, type IRouter, type Request, type RequestHandler } from 'express';
import type { Steps, Verb } from '../shared/callback.js';
import { routing } from '../shared/routing/checks.js';
import { services, type Options, type Services } from '../shared/routing/setup.js';
import { wrongMethod } from '../shared/routing/wrong-method.js';
import { afterParamCallbacks, notePrefix } from './param-callbacks.js';
import type { App } from './request.js';

/** An Express router that takes handlers whatever types they declare for `req` and `res`. */
type Routes = RequestHandler &
  Record<Verb, (path: string | string[], ...steps: Steps[]) => unknown>;

export interface Setup extends Services {
  app: App;
  /** A new router, which treats case and trailing slashes as the app does. */
  router: (settings?: { mergeParams: true }) => Routes;
}

interface Route {
  path: unknown;
  methods: Record<string, boolean>;
  stack: { handle: RequestHandler & { isCheck?: true } }[];
  all(...steps: RequestHandler[]): unknown;
}

export function register(app: App, options: Options, files: ((setup: Setup) => void)[]): void {
  const settings = app as {
    enabled?(name: string): boolean;
    strict?: boolean;
    caseSensitive?: boolean;
  };
  const strict = settings.enabled?.('strict routing') ?? settings.strict ?? false;
  const caseSensitive =
    settings.enabled?.('case sensitive routing') ?? settings.caseSensitive ?? false;
  routing.ignoresCase = !caseSensitive;

  const routers: IRouter[] = [];
  // Merging costs every request a little, and only a router can have parameters to hand down.
  const mergeParams = settings.enabled === undefined;
  const router: Setup['router'] = (own) => {
    const made = Router({ mergeParams, strict, caseSensitive, ...own });
    if (own?.mergeParams) made.use(notePrefix);
    routers.push(made);
    return made as unknown as Routes;
  };
  const setup = { app, router, ...services(options) };
  for (const file of files) file(setup);

  const routes = routers.flatMap(({ stack }) =>
    (stack as unknown as { route?: Route }[]).flatMap(({ route }) => route ?? []),
  );
  for (const { stack } of routes) {
    const first = stack.find(({ handle }) => !handle.isCheck && handle.length < 4);
    if (first) first.handle = afterParamCallbacks(app, first.handle);
  }
  // Left alone, the first router that has the path answers OPTIONS, ahead of an OPTIONS route in a later one.
  if (options.methodNotAllowed || routes.some((route) => route.methods['options'])) {
    answerOtherMethods(app, routes, options.methodNotAllowed ?? false);
  }
  for (const route of routes) {
    route.stack.forEach((layer, index) => {
      const isFirst = index === 0 || layer.handle.isCheck;
      layer.handle = passRejection(
        strict && route.path === '/' && isFirst ? withoutSlash(layer.handle) : layer.handle,
      );
    });
  }
}

/** Express 5 hands a rejection to the error handler by itself. */
export function passRejection(handle: RequestHandler): RequestHandler {
  return handle;
}

/** Even a strict router answers /users/ from the / route of a router that is mounted at /users. */
function withoutSlash(handle: RequestHandler): RequestHandler {
  return (req, res, next) =>
    req.baseUrl !== '' && /^[^?]*\/(?:\?|$)/.test(req.originalUrl)
      ? next('route')
      : handle(req, res, next);
}

function answerOtherMethods(app: App, routes: Route[], refuse: boolean): void {
  const served = new WeakMap<Request, string[]>();
  for (const route of routes) {
    const methods = Object.keys(route.methods).map((method) => method.toUpperCase());
    const checks = route.stack.map((layer) => layer.handle).filter((handle) => handle.isCheck);
    route.all(
      (req, _res, next) => next(refuse || req.method === 'OPTIONS' ? undefined : 'route'),
      ...checks,
      (req, _res, next) => {
        served.set(req, [...(served.get(req) ?? []), ...methods]);
        next('route');
      },
    );
  }
  app.use((req, res, next) => {
    const wrong = wrongMethod(req.method, served.get(req) ?? []);
    if (wrong) res.set('Allow', wrong.allow).sendStatus(wrong.status);
    else next();
  });
}
