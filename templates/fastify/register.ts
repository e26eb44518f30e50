import { METHODS } from 'node:http';
import type { FastifyInstance } from 'fastify';
import type { Callback, Verb } from '../shared/callback.js';
import { explainer } from '../shared/failures/problems.js';
import { routing } from '../shared/routing/checks.js';
import { holding } from '../shared/routing/holding.js';
import { services, type Options, type Services } from '../shared/routing/setup.js';
import { refusingBy } from '../shared/routing/wrong-method.js';
import { routeAdder, type HeldRoute, type RouteSettings } from './adding.js';
import { refuseOtherMethods } from './other-methods.js';
import { createReferee } from './referee.js';

/** A Fastify instance, whatever its server, logger and type provider. */
export interface App {
  hasConstraintStrategy(name: string): boolean;
}

/** A Fastify instance that takes handlers whatever type they declare for `request`. */
interface Routes extends Record<
  Verb,
  (path: string, ...rest: [Callback] | [RouteSettings, Callback]) => unknown
> {
  route(route: HeldRoute): unknown;
}

export interface Setup extends Services {
  app: Routes;
}

export function register(target: App, options: Options, files: ((setup: Setup) => void)[]): void {
  const app = target as FastifyInstance;
  const explain = explainer(options);
  const referee = createReferee(app);
  routing.ignoresCase = referee.ignoresCase;

  const held: HeldRoute[] = [];
  let add: ReturnType<typeof routeAdder> | undefined;
  const release = (): void => held.splice(0).forEach((add ??= routeAdder(app, referee, explain)));
  const route = (given: HeldRoute): unknown => {
    held.push(given);
    return setup.app;
  };
  const verbs = new Map<unknown, unknown>([['route', route]]);
  for (const name of [...METHODS, 'ALL']) {
    const method = name === 'ALL' ? app.supportedMethods : name;
    verbs.set(name.toLowerCase(), (url: string, own: RouteSettings | Callback, last?: Callback) =>
      route(
        typeof own === 'function'
          ? { method, url, handler: own }
          : { handler: last as Callback, ...own, method, url },
      ),
    );
  }
  const setup: Setup = { app: holding(app, verbs, release) as Routes, ...services(options) };
  for (const file of files) file(setup);
  release();
  const refusing = refusingBy(options);
  if (refusing) refuseOtherMethods(app, referee, refusing);
}
