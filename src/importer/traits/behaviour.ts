import type { Node } from 'oxc-parser';
import { remember } from '../../base/collections.js';
import { isFunction } from '../../scanner/parsing/ast/expressions.js';
import { namesIn } from '../../scanner/parsing/ast/statements.js';
import { nodesIn } from '../../scanner/parsing/ast/tree.js';
import type { SourceNode } from '../code/source-file.js';
import { valuesNamedIn } from '../reading/language/functions.js';
import type { Frame, Router, Value } from '../reading/model.js';
import { isMiddlewareRouter, pathOf } from '../reading/values.js';
import { isKnownTo } from './packages.js';
import { requestProperties, requestReceivers } from './request-uses.js';

/** What a middleware or a handler may do, as far as that decides whether it can move. */
export interface Behaviour {
  /** Whether Express takes it for an error handler. */
  handlesErrors: 'yes' | 'maybe' | 'no';
  /** It may call `next()` without an error. */
  passesOn: boolean;
  /** It may call `next('route')` or `next('router')`. */
  skips?: 'route' | 'router';
  /** It may change the URL or the method by which a request is routed. */
  reroutes: boolean;
  /** It answers every request with a 404. */
  isNotFound: boolean;
  /** It may answer a browser's preflight request, which has no route. */
  answersPreflight: boolean;
  /** It is the app's own, or known only to check or prepare a request. */
  onlyGuards: boolean;
  /** It may look at `req.path`, `req.url`, `req.baseUrl` or `req.route`. */
  readsPath: boolean;
  readsParams: 'yes' | 'maybe' | 'no';
}

/** The project's code that a value is made of and can reach, and the packages' values among that. */
function reachOf(start: Value): { code: SourceNode[]; foreign: Value[] } {
  const [code, foreign]: [SourceNode[], Value[]] = [[], []];
  const pending = new Set([start]);
  for (const value of pending) {
    let next: Value[] = [];
    if (pathOf(value) !== undefined) foreign.push(value);
    if (value.kind === 'call') next = [value.callee, ...value.args];
    else if (value.kind === 'member') next = [value.of];
    else if (value.kind === 'list') next = value.items.map((item) => item.value);
    else if (value.kind === 'object' || value.kind === 'class')
      next = [...value.members.values()].map((member) => member.value);
    else if (value.kind === 'function' || value.kind === 'unknown') {
      code.push(value);
      const self = value.kind === 'function' ? value.self : undefined;
      next = value.frame ? valuesNamedIn(value, value.frame, self) : [];
    }
    for (const each of next) pending.add(each);
  }
  return { code, foreign };
}

/** Whether code hands the request to a package that may do anything with it. */
function handsRequestOut(site: SourceNode & { frame?: Frame }): boolean {
  const { source, frame } = site;
  const isStranger = (value: Value): boolean =>
    pathOf(value) !== undefined &&
    !isKnownTo('onlyGuards', value) &&
    !isKnownTo('ignoresPath', value);
  return requestReceivers(site).some(
    (node) =>
      /\b(?:require|import)\(/.test(source.textOf(node)) ||
      (frame && valuesNamedIn({ source, node }, frame).some(isStranger)),
  );
}

/** The functions that Express may end up calling for a value; undefined where they cannot be seen. */
function functionsBehind(value: Value): SourceNode[] | undefined {
  if (value.kind === 'function') return [value];
  if (value.kind !== 'call') return undefined;
  const wrapped = value.args
    .filter((arg) => arg.kind !== 'call' || pathOf(arg) === undefined)
    .flatMap((arg) => functionsBehind(arg) ?? []);
  const handlers = wrapped.filter((each) => paramsOf(each).length >= 2);
  if (handlers.length > 0) return handlers;
  if (value.callee.kind !== 'function') return undefined;
  const { source, node } = value.callee;
  const inner = nodesIn(
    node,
    (each) => each === node || paramsOf({ source, node: each }).length < 2,
  );
  const found = inner
    .slice(1)
    .map((each) => ({ source, node: each }))
    .filter((each) => paramsOf(each).length >= 2);
  return found.length > 0 ? found : undefined;
}

function paramsOf({ node }: SourceNode): Node[] {
  return isFunction(node)
    ? node.params.filter((param) => !('name' in param) || param.name !== 'this')
    : [];
}

/** Whether a function uses its `next` for anything but an error. */
function callsNext(site: SourceNode): boolean {
  const { source } = site;
  const params = paramsOf(site);
  if (params.some(({ type }) => type === 'RestElement')) return true;
  const [id] = params[2] ? namesIn(params[2]) : [];
  return (id ? source.bindings.get(id)!.references : []).some((reference) => {
    const call = source.parentOf(reference)!;
    if (call.type !== 'CallExpression') return true;
    if (call.callee !== reference) return !/\.catch$/.test(source.textOf(call.callee));
    const [error] = call.arguments;
    return !error || /^(?:null|undefined|.router?.)$/.test(source.textOf(error));
  });
}

const BRANCHES = /^(?:If|Switch|Try)Statement$|^(?:Conditional|Logical|Await)Expression$/;

function isNotFound(value: Value): boolean {
  if (value.kind !== 'function' || callsNext(value)) return false;
  const { source, node } = value;
  return (
    /\b404\b|not.?found/i.test(source.textOf(node)) &&
    !nodesIn(node).some(({ type }) => BRANCHES.test(type))
  );
}

function handlesErrors(
  value: Value,
  functions: SourceNode[] | undefined,
): Behaviour['handlesErrors'] {
  if (functions?.some((each) => paramsOf(each).length === 4))
    return value.kind === 'function' ? 'yes' : 'maybe';
  const called = value.kind === 'call' ? value.source.textOf(value.node).split('(')[0] : '';
  return !functions && /err|sentry/i.test(`${called} ${pathOf(value)}`) ? 'maybe' : 'no';
}

/** A router that serves as middleware does what its functions do. They get parameters only with `mergeParams`. */
function examineRouter(router: Router): Behaviour {
  const isPlain = isMiddlewareRouter(router) && !router.escape;
  const all = isPlain ? router.layers.flatMap(({ functions }) => functions).map(behaviourOf) : [];
  return {
    handlesErrors: all.every((it) => it.handlesErrors === 'no') ? 'no' : 'maybe',
    passesOn: true,
    // One that got routes after it was mounted may take any request.
    reroutes: !isPlain || all.some((it) => it.reroutes),
    isNotFound: false,
    answersPreflight: all.some((it) => it.answersPreflight),
    onlyGuards: isPlain && all.every((it) => it.onlyGuards && !it.isNotFound),
    readsPath: all.some((it) => it.readsPath),
    readsParams: router.settings.has('mergeParams') ? 'yes' : 'no',
  };
}

function examine(value: Value): Behaviour {
  if (value.kind === 'router') return examineRouter(value);
  const { code, foreign } = reachOf(value);
  const text = code.map(({ source, node }) => source.textOf(node)).join('\n');
  const packages = foreign.map(pathOf).join(' ');
  const reads = new Set(code.flatMap(requestProperties));
  const functions = functionsBehind(value);
  const isOwn = functions !== undefined || (value.kind === 'call' && pathOf(value) === undefined);
  const onlyGuards = isOwn || isKnownTo('onlyGuards', value);
  const isUnderstood =
    (onlyGuards || isKnownTo('ignoresPath', value)) && !code.some(handsRequestOut);
  // A function of the project's may hand the request to one of these.
  const serves = /static|proxy|swagger|graphql|parseurl|unless/i.test(packages);
  const readsParams =
    reads.has('params') ||
    /['"`]params['"`]/.test(text) ||
    foreign.some((each) => isKnownTo('readsParams', each));
  return {
    handlesErrors: handlesErrors(value, functions),
    passesOn: functions?.some(callsNext) ?? true,
    skips: (['router', 'route'] as const).find((word) =>
      new RegExp(`\\(\\s*['"\`]${word}['"\`]\\s*\\)`).test(text),
    ),
    reroutes:
      /\breq\w*\.(?:url|method)\s*\+?=[^=]/.test(text) ||
      /override|rewrite|history-api/i.test(packages),
    isNotFound: isNotFound(value),
    answersPreflight:
      /cors/i.test(packages) || /['"`]OPTIONS['"`]|Access-Control-Allow/i.test(text),
    onlyGuards: onlyGuards && !serves,
    readsPath:
      serves || !isUnderstood || ['path', 'url', 'baseUrl', 'route'].some((it) => reads.has(it)),
    readsParams: readsParams ? 'yes' : isUnderstood ? 'no' : 'maybe',
  };
}

const known = new WeakMap<Value, Behaviour>();

export function behaviourOf(value: Value): Behaviour {
  return remember(known, value, () => examine(value));
}
