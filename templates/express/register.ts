import { Router, type IRouter, type Request, type RequestHandler } from 'express';
import type { Steps, Verb } from '../shared/callback.js';
import { explainer } from '../shared/failures/problems.js';
import { routing } from '../shared/routing/checks.js';
import { holding } from '../shared/routing/holding.js';
import { services, type Options, type Services } from '../shared/routing/setup.js';
import { refusingBy } from '../shared/routing/wrong-method.js';
import { check } from './checks.js';
import { dispatcher } from './dispatch.js';
import { failureHandler } from './failures.js';
import {
  addCheck,
  addLast,
  checkInternals,
  hideFromOptions,
  neighboursOf,
  routesOf,
} from './internals.js';
import { areFew, hasExtraSlash, mountOn, routerSettingsOf, type Mount } from './mounts.js';
import { otherMethods } from './other-methods.js';
import { paramCallbacks } from './param-callbacks.js';
import type { App } from './request.js';

/** An Express router that takes handlers whatever types they declare for `req` and `res`. */
type Routes = RequestHandler &
  Record<Verb, (path: string | string[], ...steps: Steps[]) => unknown>;

export interface Setup extends Services {
  app: App;
  /** A new router, which treats case and trailing slashes as the app does. */
  router: (settings?: { mergeParams: true }) => Routes;
}

export function register(app: App, options: Options, files: ((setup: Setup) => void)[]): void {
  checkInternals(app);
  const explain = explainer(options);
  const onFailure = explain && failureHandler(explain);
  const settings = routerSettingsOf(app);
  routing.ignoresCase = !settings.caseSensitive;

  const mounts = new Map<unknown, Mount>();
  const router: Setup['router'] = (own) => {
    const made: IRouter = Router({ ...settings, ...own });
    mounts.set(made, { prefix: '', router: made });
    return made as unknown as Routes;
  };
  const held: Mount[] = [];
  const release = (): void => {
    for (const mount of held.splice(0)) mountOn(app, mount);
  };
  const use = (...args: unknown[]): unknown => {
    const [prefix, steps] = typeof args[0] === 'string' ? [args[0], args.slice(1)] : ['', args];
    const mount = mounts.get(steps[steps.length - 1]);
    if (mount) mount.prefix = prefix.replace(/\/$/, '');
    if (mount && steps.length === 1) held.push({ ...mount });
    else {
      release();
      app.use(...(args as RequestHandler[]));
    }
    return setup.app;
  };
  const setup: Setup = {
    app: holding(app, new Map([['use', use]]), release) as App,
    router,
    ...services(options),
  };
  for (const file of files) file(setup);

  const afterParamCallbacks = paramCallbacks(app);
  const exactly = check((_, req) => !hasExtraSlash(req as Request, settings)) as RequestHandler;
  for (const { prefix, router: made } of mounts.values()) {
    for (const route of routesOf(made).flatMap((each) => each ?? [])) {
      const first = route.stack.find(({ handle }) => !handle.isCheck && handle.length < 4);
      if (first) first.handle = afterParamCallbacks(first.handle);
      for (const layer of route.stack)
        if (!layer.handle.isCheck) layer.handle = passRejection(layer.handle);
      if (prefix !== '' && route.path === '/') addCheck(route, exactly);
      if (onFailure) addLast(route, onFailure);
      hideFromOptions(route);
    }
  }
  if (areFew(held)) release();
  const ours: RequestHandler = dispatcher(
    held,
    settings,
    otherMethods(app, [...mounts.values()], { ...settings, refuse: refusingBy(options) }, (path) =>
      neighboursOf(app, ours, path),
    ),
  );
  app.use(ours);
}

/** Express 5 hands a rejection to the error handler by itself. */
export function passRejection(handle: RequestHandler): RequestHandler {
  return handle;
}
