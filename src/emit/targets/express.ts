import { routeVariables } from '../../model/listing.js';
import type { Callable, Form } from '../../model/route.js';
import { indented, listed } from '../code/layout.js';
import { array, quote } from '../code/literals.js';
import type { Block } from '../routes/prefixes.js';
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
  const args = [path, ...checks, ...middleware, handler];
  const { methods } = form.route;
  if (methods.length === 1) return [listed(`${verbOf(router, methods[0]!)}(`, args, ');')];
  const verbs = methods.map((method) => method.toLowerCase());
  const list = `${array(verbs.map(quote))}${dialect.lang === 'ts' ? ' as const' : ''}`;
  return [`for (const method of ${list})\n  ${indented(listed(`${router}[method](`, args, ');'))}`];
}

/** Trying routers in turn is faster than an index while there are few, and no request enters many. */
function needsIndex(blocks: readonly Block[]): boolean {
  if (blocks.length > 32) return true;
  const encloses = (outer: Block, inner: Block): boolean =>
    outer.prefix.every((part, at) => part === inner.prefix[at] || part.startsWith(':'));
  return blocks.some((inner) => blocks.filter((outer) => encloses(outer, inner)).length > 3);
}

export const express5: Target = {
  name: 'express5',
  folders: ['shared', 'express', 'express5'],
  parameters: ['req', 'res', 'next'],
  objects: { request: ['req', 1], context: ['req', 1], response: ['res', 2], next: ['next', 3] },
  plugins(blocks) {
    const hasParams = ({ route }: Form): boolean =>
      routeVariables(route).length > 0 || route.defaults !== undefined;
    return [
      ...(blocks.some(({ forms }) => forms.some(hasParams)) ? ['withParamCallbacks'] : []),
      ...(needsIndex(blocks) ? ['withPathIndex'] : []),
    ];
  },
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
    const guard = route.middleware.find(
      ({ args, provided, callable }) => !args && !provided && isSkipped(callable),
    );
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
  folders: ['shared', 'express', 'express4'],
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
