import {
  Router,
  type IRouter,
  type NextFunction,
  type Request,
  type RequestHandler,
  type Response,
} from 'express';
import {
  andThen,
  runTerminate,
  type Callback,
  type Steps,
  type Verb,
} from '../shared/handlers/calling.js';
import { routing, type Check, type Params } from '../shared/routing/checks.js';
import type { Answer } from '../shared/handlers/send.js';
import { services, wrongMethod, type Options, type Services } from '../shared/routing/setup.js';
import { parsedBody, type RequestPart } from '../shared/handlers/validate.js';
import { afterParamCallbacks, notePrefix } from './param-callbacks.js';

export type Incoming = Request;

export type Exchange = [req: Request, res: Response, next: NextFunction];

/** An Express app or router. */
export type App = IRouter;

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

export function check(test: Check): Callback {
  const handle: RequestHandler = (req, _res, next) =>
    next(test(req.params as Params, req) ? undefined : 'route');
  return Object.assign(handle, { isCheck: true });
}

export function rest(name: string): Callback {
  return check((params) => {
    params[name] = (params[name] as unknown as string[] | undefined)?.join('/') ?? '';
    return true;
  });
}

export function step(
  work: (exchange: Exchange) => Answer | void | Promise<Answer | void>,
): Callback {
  return (...exchange: Exchange) =>
    andThen(work(exchange), (result) => (result ? answer(exchange, result) : exchange[2]()));
}

export function answer([req, res]: Exchange, { value, status, type }: Answer): unknown {
  if (value instanceof globalThis.Response) return pour(value, req, res);
  if (status !== undefined) res.status(status);
  if (value instanceof ReadableStream)
    return pour(new globalThis.Response(value, { status: res.statusCode }), req, res);
  if (value === undefined) res.end();
  else if (typeof value === 'string')
    res.type(type ?? res.get('Content-Type') ?? 'text/plain').send(value);
  else if (value instanceof Uint8Array) res.send(Buffer.from(value));
  else res.json(value);
  return undefined;
}

/** Sets nothing until the body's first bytes are there, so that an early failure gets a clean error. */
async function pour(
  { body, headers, status }: globalThis.Response,
  req: Request,
  res: Response,
): Promise<void> {
  const reader = body?.getReader();
  const cancel = (): void => void reader?.cancel().catch(() => undefined);
  if (res.destroyed || req.method === 'HEAD') cancel();
  else res.once('close', cancel);
  let chunk = await reader?.read();
  if (body && !res.hasHeader('Content-Type')) res.type('application/octet-stream');
  headers.forEach((text, name) =>
    name === 'set-cookie' ? res.append(name, text) : res.setHeader(name, text),
  );
  res.status(status);
  for (; chunk?.done === false; chunk = await reader?.read()) {
    if (!res.write(chunk.value)) await new Promise((resolve) => res.once('drain', resolve));
  }
  res.end();
}

export function afterResponse(terminate: Callback): Callback {
  return (req: Request, res: Response, next: NextFunction) => {
    res.once('close', () => void runTerminate(terminate, req, res));
    next();
  };
}

export function setStatus([, res]: Exchange, status: number): void {
  res.status(status);
}

export function originOf(req: Request): { host: string; scheme: string } {
  return { host: req.host ?? '', scheme: req.protocol };
}

export function partOf(req: Request, part: RequestPart): unknown {
  const isParsed = Object.prototype.hasOwnProperty.call(req, 'body');
  return part === 'body'
    ? parsedBody(req.body, req.headers, isParsed ? undefined : 'express.json()')
    : req[part];
}

export function setPart(
  req: Request,
  part: Exclude<RequestPart, 'headers'>,
  parsed: unknown,
): void {
  const value = part === 'params' ? { ...req.params, ...(parsed as object) } : parsed;
  Object.defineProperty(req, part, { value, writable: true, enumerable: true, configurable: true });
}
