import { groupBy } from '../../base/collections.js';
import { argumentsOf, describeRoute } from '../../model/listing.js';
import { isNativeLiteral, type Segment } from '../../model/path/segments.js';
import type { Problems } from '../../model/problem.js';
import type { Form } from '../../model/route.js';
import { listed, STATEMENT_WIDTH } from '../code/layout.js';
import { array, propertyKey, quote } from '../code/literals.js';
import { hasChecks } from './native-path.js';
import { joinPath, refuseContext, takes, verbOf, type RouteCode, type Target } from './target.js';

/** The most handlers that Fastify's router keeps for one method and path, less one for a 405. */
const MOST_HANDLERS = 30;

/** Fastify tries text, then a parameter, then a wildcard. */
function nativeRank(segment: Segment | undefined): number {
  return segment === undefined || segment.kind === 'rest' ? 2 : Number(!isNativeLiteral(segment));
}

/** Whether Fastify, left to itself, would offer a request to `a` before `b`. */
function goesFirst(a: Form, b: Form): boolean {
  for (let index = 0; index < Math.max(a.segments.length, b.segments.length); index++) {
    const difference = nativeRank(a.segments[index]) - nativeRank(b.segments[index]);
    if (difference !== 0) return difference < 0;
  }
  const isHeadBeforeGet =
    !b.route.methods.some((method) => a.route.methods.includes(method)) &&
    a.route.methods.includes('HEAD');
  return hasChecks(a) || isHeadBeforeGet;
}

/** The forms that would take requests from others, unless they are held to the table's order. */
function outOfOrder(forms: readonly Form[]): Set<Form> {
  const ordered = new Set(
    forms.filter((form) => form.after.some((earlier) => !goesFirst(earlier, form))),
  );
  // A Fastify parameter matches an empty segment too, which belongs to a catch-all.
  for (const form of forms.filter(({ segments }) => segments.at(-1)?.kind === 'rest')) {
    const from = form.segments.length - 1;
    for (const earlier of form.after) {
      if (earlier.segments.some((segment, index) => index >= from && !isNativeLiteral(segment)))
        ordered.add(earlier);
    }
  }
  return ordered;
}

function checkCrowding(forms: readonly Form[], problems: Problems): void {
  const contested = new Set(
    forms.flatMap((form) =>
      form.route.domain || form.after.length > 0 ? [form, ...form.after] : [],
    ),
  );
  const slots = [...contested].flatMap((form) => {
    const path = form.segments
      .map((segment) => (isNativeLiteral(segment) ? segment.text : nativeRank(segment)))
      .join('/');
    const methods = new Set(
      form.route.methods.flatMap((method) => (method === 'GET' ? [method, 'HEAD'] : method)),
    );
    return [...methods].map((method) => ({ form, key: `${method} ${path}` }));
  });
  for (const crowd of groupBy(slots, ({ key }) => key).values()) {
    const route = crowd[MOST_HANDLERS]?.form.route;
    if (!route) continue;
    const message = `fastify cannot serve ${describeRoute(route)}: more than ${MOST_HANDLERS} routes share its method and the shape of its path.`;
    problems.error(
      'unsupported',
      route.place,
      message,
      'Merge some of them with a host parameter or a wider pattern.',
    );
  }
}

function register(code: RouteCode): string[] {
  const { form, path, checks, onRequest, options, middleware, handler, isOrdered } = code;
  const { methods } = form.route;
  const list = (items: string[]): string => listed('[', items, ']', STATEMENT_WIDTH - 20);
  const own = checks.length > 0 ? [`checks: ${list(checks)}`] : isOrdered ? ['ordered: true'] : [];
  const config = [...(options?.config ?? []), ...own];
  const settings = [
    ...(options?.others ?? []).map(([name, value]) => `${propertyKey(name)}: ${value}`),
    ...(config.length > 0 ? [`config: ${listed('{', config, '}', STATEMENT_WIDTH - 12)}`] : []),
    ...(onRequest.length > 0 ? [`onRequest: ${list(onRequest)}`] : []),
    ...(middleware.length > 0 ? [`preHandler: ${list(middleware)}`] : []),
  ];
  // A wildcard does not match the path before it, so that is a route of its own.
  const urls =
    path.rest === undefined ? [joinPath(path)] : [joinPath({ parts: path.parts }), joinPath(path)];
  return urls.map((url) => {
    if (methods.length > 1) {
      const where = [`method: ${array(methods.map(quote))}`, `url: ${quote(url)}`];
      return listed('app.route({', [...where, ...settings, `handler: ${handler}`], '});');
    }
    const given = settings.length > 0 ? [listed('{', settings, '}', STATEMENT_WIDTH - 2)] : [];
    return listed(`${verbOf('app', methods[0]!)}(`, [quote(url), ...given, handler], ');');
  });
}

export const fastify: Target = {
  name: 'fastify',
  folders: ['shared', 'fastify'],
  parameters: ['request', 'reply'],
  objects: {
    request: ['request', 1],
    context: ['request', 1],
    response: ['reply', 2],
    next: ['undefined', 0],
    this: ['request.server', 1],
  },
  plugins: (blocks, ordered) =>
    ordered.size > 0 || blocks.some(({ forms }) => forms.some(hasChecks)) ? ['withConditions'] : [],
  nestsRouters: false,
  lenient: false,
  takesOptions: true,
  register,
  repeats: ({ segments }) => segments.at(-1)?.kind === 'rest',
  argumentsHelper: ({ args = [], callable: { async, lengthWithoutNext = Infinity } }) =>
    !async && lengthWithoutNext <= 2 + args.length ? 'promiseHook' : 'hookWithArguments',
  bodyHelper(route) {
    const bodies = argumentsOf(route).filter((argument) => argument.from === 'body');
    if (bodies.some((body) => 'raw' in body && body.raw)) return 'acceptRawBody';
    return bodies.length > 0 || route.validate?.body ? 'acceptBody' : undefined;
  },
  refuse: (route) =>
    takes(route, 'next')
      ? ['its handler takes next, and there is none', 'Choose between routes with @when.']
      : refuseContext(route, 'request and reply'),
  check: checkCrowding,
  outOfOrder,
};
