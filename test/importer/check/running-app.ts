import { IncomingMessage, ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import { loadApp } from './loader.js';
import { Recorder, type Meeting } from './recorder.js';

const load = createRequire(import.meta.url);

export const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'];

export interface Outcome {
  meetings: Meeting[];
  /** The last function of a route has taken the request. */
  isHandled: boolean;
}

type Method = (...args: unknown[]) => unknown;
/** An app or a router of either version of Express. */
type Router = Record<string, Method>;

/** The requests in flight, each with what it has met. */
const live = new WeakMap<object, Outcome>();

// A route's last function ends a request, unless it calls next(). It ends with an error, to show the error handlers too.
for (const { prototype } of [load('express4').Route, load('express').Route]) {
  const { dispatch } = prototype;
  prototype.dispatch = function (req, res, done) {
    const outcome = live.get(req);
    const before = outcome?.meetings.length;
    return dispatch.call(this, req, res, (error) => {
      const last = outcome?.meetings.slice(before).at(-1);
      if (error || !last || /next\(\)/.test(last.code)) return done(error);
      if (this.path.includes('*') && /404/.test(last.code)) return done('router');
      outcome!.isHandled = true;
      return done(new Error('The handler has failed.'));
    });
  };
}

/** An app on real Express, which is handed its requests directly: it never listens. */
export class RunningApp {
  readonly #recorder: Recorder;
  readonly #apps: Router[] = [];
  /** What was added to each router, by path. */
  readonly #added = new Map<object, { path: string; router?: object }[]>();

  private constructor(environment: string | undefined) {
    this.#recorder = new Recorder(environment);
  }

  static async start(root: string, entry: string, version: 4 | 5, environment: string | undefined) {
    const running = new RunningApp(environment);
    const express = running.#express(load(version === 4 ? 'express4' : 'express'), environment);
    const exported = loadApp(entry, {
      root,
      express,
      recorder: running.#recorder,
      environment,
    });
    await new Promise(setImmediate);
    if (running.#apps.length === 0)
      await ((exported as Router).createApp ?? (exported as Method))();
    return running;
  }

  #express(
    real: (() => Router) & { Router: (options: object) => Router },
    environment: string | undefined,
  ) {
    const watched = (router: Router) => {
      this.#added.set(router, []);
      for (const name of [
        'use',
        'route',
        'all',
        ...METHODS.map((method) => method.toLowerCase()),
      ]) {
        const method = router[name];
        router[name] = (...args: unknown[]) => {
          const paths = [args[0]]
            .flat()
            .filter((path) => typeof path === 'string' && /^[/*]/.test(path));
          const mounted = args.flat(3).filter((arg) => this.#added.has(arg as object)) as object[];
          for (const path of paths.length > 0 ? paths : [''])
            this.#added
              .get(router)!
              .push({ path }, ...mounted.map((each) => ({ path, router: each })));
          return method.apply(router, args);
        };
      }
      return router;
    };
    const express = () => {
      const app = watched(real());
      app.set('env', environment ?? 'development');
      app.listen = () => this.#recorder.stub('server');
      this.#apps.push(app);
      return app;
    };
    const stubs = ['json', 'urlencoded', 'raw', 'text', 'static'].map((name) => [
      name,
      this.#recorder.stub(`express.${name}`),
    ]);
    return Object.assign(express, Object.fromEntries(stubs), {
      Router: function (options: object) {
        return watched(real.Router(options));
      },
    });
  }

  /** Each path that was registered, with its mounts. */
  paths(router: object = this.#apps[0], prefix = ''): string[] {
    return this.#added
      .get(router)!
      .flatMap(({ path, router: inner }) =>
        inner ? this.paths(inner, `${prefix}/${path}`) : `${prefix}/${path}`,
      );
  }

  send(method: string, url: string): Promise<Outcome> {
    const req = Object.assign(new IncomingMessage({} as never), { method, url });
    const res = new ServerResponse(req);
    const outcome: Outcome = { meetings: [], isHandled: false };
    live.set(req, outcome);
    Object.assign(this.#recorder, { request: req, meetings: outcome.meetings });
    return new Promise((resolve) => {
      res.end = (() => resolve(outcome)) as never;
      this.#apps[0].handle(req, res, () => resolve(outcome));
    });
  }
}
