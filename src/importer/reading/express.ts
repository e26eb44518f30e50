import type { Node } from 'oxc-parser';
import { ALL_METHODS } from '../../model/methods.js';
import { isFunction } from '../../scanner/parsing/ast/expressions.js';
import { nodesIn } from '../../scanner/parsing/ast/tree.js';
import type { SourceNode } from '../code/source-file.js';
import { unwrapped } from '../traits/async-wrappers.js';
import type { Interpreter } from './interpreter.js';
import type { PathPattern, Router, Term, Value } from './model.js';
import {
  flattened,
  isMiddlewareRouter,
  memberValue,
  nodeEnvironment,
  pathOf,
  routersIn,
  textIn,
  unknownAt,
} from './values.js';

/* What the methods of Express's apps and routers do. */

const APP_SETTINGS = new Map([
  ['strict routing', 'strict'],
  ['case sensitive routing', 'caseSensitive'],
]);

export function makeRouter(
  interpreter: Interpreter,
  isApp: boolean,
  [options]: Term[],
  site: SourceNode,
): Router {
  const { conditions } = interpreter;
  const router: Router = {
    kind: 'router',
    ...site,
    isApp,
    layers: [],
    conditions,
    settings: new Set(),
  };
  interpreter.findings.routers.push(router);
  if (!options || isApp) return router;
  const given = options.value;
  if (given.kind !== 'object' || given.isOpen) router.escape = site;
  else
    for (const name of given.members.keys())
      setOption(router, name, memberValue(given, name), site);
  return router;
}

function setOption(router: Router, name: string, value: Value | undefined, site: SourceNode): void {
  if (value?.kind !== 'primitive') router.escape ??= site;
  else if (value.value) router.settings.add(name);
  else router.settings.delete(name);
}

function patternsIn(value: Value): PathPattern[] {
  return flattened(value).map((each) => {
    const regex = each.kind === 'regex' && !each.source.includes('|') ? each.source : '';
    const start = /^\^((?:\\\/[\w-]+)+)\\\/(?![?*{])/.exec(regex);
    return textIn(each) ?? { startsWith: start ? start[1]!.replaceAll('\\', '') : '' };
  });
}

/** What packages and globals give where that may be a path. */
const MAY_GIVE_TEXT =
  /^(?:node:|(?:process|String|RegExp)\b)|env|conf|path|url|prefix|\.get\b|\(\)\.\w+$|\.json$/i;

/** Whether the first of several arguments of `use` is middleware, and cannot be a path. */
function isSurelyMiddleware(value: Value): boolean {
  if (value.kind === 'function' || value.kind === 'router') return true;
  if (value.kind === 'member' && value.name === '...') return isSurelyMiddleware(value.of);
  if (value.kind === 'list') return value.items.some((item) => isSurelyMiddleware(item.value));
  const path = pathOf(value);
  if (path !== undefined) return !MAY_GIVE_TEXT.test(path);
  if (value.kind !== 'call') return false;
  const { callee, args } = value;
  const takesNext = (node: Node): boolean => isFunction(node) && node.params.length >= 3;
  const makesOne = callee.kind === 'function' && nodesIn(callee.node).slice(1).some(takesNext);
  return makesOne || args.some(({ kind }) => kind === 'function');
}

function holdsRoutes(value: Value): boolean {
  return !routersIn(value).every(isMiddlewareRouter);
}

/** The items among arguments. A list that has a name stays whole, unless it holds a router. */
function itemsIn(args: readonly Term[]): Term[] {
  return args.flatMap((arg) => {
    const term = arg.form?.kind === 'spread' ? arg.form.of : arg;
    const { value, form } = term;
    if (value.kind !== 'list' || value.isOpen) return term;
    if (form?.kind === 'list') return itemsIn(form.items);
    const isNamed = form?.kind === 'name' || form?.kind === 'member';
    return isNamed && !holdsRoutes(value) ? term : itemsIn(value.items);
  });
}

function use(interpreter: Interpreter, router: Router, args: Term[], site: SourceNode): void {
  const [first] = args;
  const hasPath = first !== undefined && args.length > 1 && !isSurelyMiddleware(first.value);
  const paths = hasPath ? patternsIn(first.value) : ['/'];
  for (const item of itemsIn(hasPath ? args.slice(1) : args)) {
    const { value } = item;
    const mounted = value.kind === 'router' && !isMiddlewareRouter(value) ? value : undefined;
    if (!mounted && holdsRoutes(value)) interpreter.lose(value, site);
    const functions = mounted ? [] : flattened(value);
    interpreter.add(router, site, { kind: 'use', paths, items: [item], functions, mounted });
  }
}

export function callRouter(
  interpreter: Interpreter,
  receiver: Extract<Value, { kind: 'router' | 'route' }>,
  name: string,
  args: Term[],
  site: SourceNode,
): Value | undefined {
  const router = receiver.kind === 'route' ? receiver.router : receiver;
  const [first, second] = args;
  const text = textIn(first?.value);
  if (receiver === router && router.isApp && name === 'get' && args.length === 1)
    return text === 'env' ? nodeEnvironment(false, 'development') : unknownAt(site).value;

  const method = name === 'del' ? 'DELETE' : name.toUpperCase();
  if (first && (name === 'all' || ALL_METHODS.includes(method))) {
    const items = itemsIn(receiver.kind === 'route' ? args : args.slice(1));
    // A router that serves as a route's handler sees the whole path.
    for (const { value } of items) if (holdsRoutes(value)) interpreter.lose(value, site);
    if (items.length > 0) items.push(unwrapped(items.pop()!));
    interpreter.add(router, site, {
      kind: 'route',
      paths: receiver.kind === 'route' ? receiver.paths : patternsIn(first.value),
      method: name === 'all' ? undefined : method,
      items,
      functions: items.flatMap(({ value }) => flattened(value)),
    });
    return receiver;
  }
  if (receiver.kind === 'route') return undefined;
  if (name === 'route' && first) return { kind: 'route', router, paths: patternsIn(first.value) };
  if (name === 'use') use(interpreter, router, args, site);
  else if (name === 'param' && first && second) {
    const [paths, functions] = [patternsIn(first.value), [second.value]];
    interpreter.add(router, site, { kind: 'param', paths, items: [second], functions });
  } else if (!router.isApp) return undefined;
  else if (/^(?:set|enable|disable)$/.test(name)) {
    const setting = APP_SETTINGS.get(text ?? '');
    const value: Value | undefined =
      name === 'set' ? second?.value : { kind: 'primitive', value: name === 'enable' };
    if (setting)
      setOption(router, setting, interpreter.since(router).length > 0 ? undefined : value, site);
  } else if (name !== 'engine')
    return /^(?:listen|on|once|emit|enabled|disabled|render|path)$/.test(name)
      ? unknownAt(site).value
      : undefined;
  return router;
}
