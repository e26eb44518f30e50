// Every use of what Fastify keeps under its private symbols: an instance's request class, options
// and hooks. Only routes with checks need them. Checked against Fastify 5.0 and 5.12.
import { parse as parseQuery } from 'node:querystring';
import type { FastifyInstance, FastifyRequest, onRequestHookHandler } from 'fastify';
import type { Params } from './callbacks.js';

/** Throws if it is gone, since a route's checks could not run without it. */
function internal<T>(app: FastifyInstance, name: string, isSound: (value: T) => unknown): T {
  for (let owner: unknown = app; owner; owner = Object.getPrototypeOf(owner)) {
    const key = Object.getOwnPropertySymbols(owner).find(({ description }) => description === name);
    const value = key && (Reflect.get(app, key) as T | undefined);
    if (value && isSound(value)) return value;
  }
  throw new Error(
    `Fastify ${app.version} has no "${name}" as these files know it. ` +
      'They were checked against Fastify 5.0 to 5.12. Update docroute, and generate them again.',
  );
}

/** Constraints run before Fastify makes its request, so checks get one made from the app's own class. */
export function requestMaker(
  app: FastifyInstance,
  splitsAtSemicolon: boolean,
): (raw: FastifyRequest['raw'], params: Params) => FastifyRequest {
  type Settings = { querystringParser?: (text: string) => unknown; routerOptions?: Settings };
  const { prototype } = internal<{ prototype: object }>(
    app,
    'fastify.Request',
    (Class) => 'headers' in Object(Class.prototype),
  );
  const settings = internal<Settings>(app, 'fastify.options', (given) => typeof given === 'object');
  const parse = settings.routerOptions?.querystringParser ?? settings.querystringParser ?? parseQuery;
  const search = splitsAtSemicolon ? /[?;](.*)/ : /\?(.*)/;
  const base = Object.create(prototype, { server: { value: app } }) as object;
  return (raw, params) =>
    Object.assign(Object.create(base) as FastifyRequest, {
      raw,
      params,
      query: parse(search.exec(raw.url ?? '')?.[1] ?? ''),
      log: app.log,
    });
}

/** Adds an onRequest hook ahead of those that the app already has. */
export function addFirstHook(app: FastifyInstance, hook: onRequestHookHandler): void {
  type Hooks = { onRequest: onRequestHookHandler[] };
  const hooks = internal<Hooks>(app, 'fastify.hooks', ({ onRequest }) => Array.isArray(onRequest));
  hooks.onRequest.unshift(hook);
}
