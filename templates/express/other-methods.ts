import { Router, type IRouter, type Request, type RequestHandler, type Response, type RouterOptions } from 'express';
import { insideOf, methodsOf, routesOf, type Layer } from './internals.js';
import type { Options } from './options.js';
import { PROBLEM_TYPE, wrongMethod, type Failure } from './problems.js';

/** One of the generated routers, and the prefix under which it serves. */
export type Mount = { prefix: string; router: IRouter };

export function sendFailure(res: Response, { status, headers, text }: Failure): void {
  for (const [name, value] of headers) res.append(name, value);
  if (text === undefined) res.sendStatus(status);
  else res.status(status).type(PROBLEM_TYPE).send(text);
}

/** Answers OPTIONS, and with `methodNotAllowed` any wrong method, for all the generated routers together. */
export function otherMethods(
  app: IRouter,
  mounts: Mount[],
  { settings, options, combine }: { settings: RouterOptions; options: Options; combine: (mounts: Mount[]) => IRouter },
): RequestHandler {
  const served = new WeakMap<Request, string[]>();
  const postponed = new WeakMap<Request, RequestHandler>();
  let probes: IRouter | undefined;
  let last: RequestHandler | undefined;

  // A probe has the paths and the checks of a router's routes, and only notes the methods of those that match.
  const probeFor = ({ prefix, router }: Mount): Mount => {
    const probe = Router({ ...settings, mergeParams: true });
    for (const route of routesOf(router)) {
      const checks = route.stack.map(({ handle }) => handle).filter(({ isCheck }) => isCheck);
      probe.all(route.path as string, ...checks, (req, _res, next) =>
        next(void served.get(req)?.push(...methodsOf(route))),
      );
    }
    return { prefix, router: probe };
  };

  const respond: RequestHandler = (req, res, next) => {
    const methods = served.get(req) ?? [];
    const failure = wrongMethod(req.method, methods, options);
    if (!failure) return next();
    const { stack } = insideOf(app);
    const own = req.method === 'OPTIONS' ? stack.filter((layer) => matches(layer, req)) : [];
    const reply: RequestHandler = options.methodNotAllowed
      ? () => sendFailure(res, failure)
      : optionsReply([...methods, ...own.flatMap(({ route }) => methodsOf(route))]);
    // Tracers wrap a handle, but keep its properties.
    const position = own.findIndex(({ handle }) => Reflect.get(handle, 'served') === served);
    if (!own.slice(position + 1).some(hasOptionsRoute)) return reply(req, res, next);
    // The app's own route comes first. By now the app is complete, so this is its last middleware.
    if (!last)
      app.use((last = (req, res, next) => (postponed.has(req) ? postponed.get(req)?.(req, res, next) : next())));
    postponed.set(req, reply);
    return next();
  };

  const handler: RequestHandler = (req, res, next) => {
    if (!options.methodNotAllowed && req.method !== 'OPTIONS') return next();
    const before: unknown = req.route;
    served.set(req, []);
    return (probes ??= combine(mounts.map(probeFor)))(req, res, (error?: unknown) => {
      req.route = before;
      return error ? next(error) : void respond(req, res, next);
    });
  };
  return Object.assign(handler, { served });
}

function matches(layer: Layer, req: Request): boolean {
  try {
    return Boolean(layer.match(req.url.replace(/^\w+:\/\/[^/]*|[?#].*/g, '')));
  } catch {
    return false;
  }
}

function hasOptionsRoute({ route, handle }: Layer): boolean {
  return route ? methodsOf(route).includes('OPTIONS') : (handle.stack?.some(hasOptionsRoute) ?? false);
}

/** Has Express word its own answer to OPTIONS, by asking a router that has just these methods. */
function optionsReply(methods: string[]): RequestHandler {
  const router = Router();
  const route = router.route(/^/) as unknown as Record<string, (step: RequestHandler) => unknown>;
  for (const method of new Set(methods)) if (method !== 'OPTIONS') route[method.toLowerCase()]?.(() => undefined);
  return router;
}
