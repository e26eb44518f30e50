import type { Callable } from '../../model/route.js';
import { array, quote } from '../code/literals.js';
import {
  encodedPath,
  joinPath,
  refuseContext,
  verbOf,
  type RouteCode,
  type Target,
} from './target.js';

/** Registers a route on anything that has Express's `get(path, ...steps)` and its siblings. */
export function byVerb(
  { form, router, checks, middleware, handler, dialect }: RouteCode,
  path: string,
): string[] {
  const args = [path, ...checks, ...middleware, handler].join(', ');
  const { methods } = form.route;
  if (methods.length === 1) return [`${verbOf(router, methods[0]!)}(${args});`];
  const verbs = methods.map((method) => method.toLowerCase());
  const list = `${array(verbs.map(quote))}${dialect.lang === 'ts' ? ' as const' : ''}`;
  return [`for (const method of ${list}) ${router}[method](${args});`];
}

export const express5: Target = {
  name: 'express5',
  folders: ['shared', 'express'],
  nestsRouters: true,
  lenient: true,
  register(code) {
    const { parts, rest } = code.path;
    return byVerb(
      code,
      encodedPath(joinPath(code.path, parts.length > 0 ? `{/{*${rest}}}` : `/{*${rest}}`)),
    );
  },
  repeats: ({ route }) => route.methods.length > 1,
  refuse(route) {
    const isSkipped = ({ arity = 0 }: Callable): boolean => arity > 3;
    const guard = route.middleware.find(({ args, callable }) => !args && isSkipped(callable));
    const skipped =
      guard?.callable ??
      ((!route.call || route.call.native) && isSkipped(route.handler) ? route.handler : undefined);
    if (!skipped) return refuseContext(route, 'req and res');
    const name = skipped.member ?? skipped.import.name;
    return [
      `${name} declares more than three parameters, so Express would skip it as an error handler`,
      'Declare (req, res, next) at most.',
    ];
  },
};

export const express4: Target = {
  ...express5,
  name: 'express4',
  folders: [...express5.folders, 'express4'],
  register(code) {
    const { parts, rest } = code.path;
    const path = encodedPath(joinPath(code.path));
    return byVerb(
      code,
      rest !== undefined && parts.length > 0
        ? array([encodedPath(joinPath({ parts })), path])
        : path,
    );
  },
};
