import type { Node } from 'oxc-parser';
import { isResponseName } from '../../../model/frameworks/objects.js';
import type { ResponseBehaviour } from '../../../model/response-behaviour.js';
import type { Parameter } from '../../../model/source.js';
import {
  calleeName,
  dottedName,
  isFunction,
  isTransparent,
  unwrap,
  type AnyFunction,
} from '../ast/expressions.js';
import { contains, resultsOf, walk } from '../ast/tree.js';
import { ObjectUses, type ObjectUse } from './object-uses.js';

const TIMER = /^set(?:Timeout|Interval|Immediate)$/;

/** Reads how a function answers. For one that a wrapper returns, `given` are the wrapper's parameters. */
export function behaviourOf(
  node: AnyFunction,
  parameters: readonly Parameter[],
  given: readonly Parameter[] = [],
): ResponseBehaviour {
  const { uses, readsRequest } = new ObjectUses(node, parameters);
  const behaviour: ResponseBehaviour = {};
  if (uses.length > 0) behaviour.answers = uses.every(isEvident) ? 'evidently' : 'somehow';
  else if (readsRequest) behaviour.readsRequest = true;
  if (uses.some(isCallOfNext)) behaviour.callsNext = true;
  if (node.body?.type === 'BlockStatement' && node.body.body.length === 0) behaviour.isStub = true;
  if (node.generator) behaviour.returns = 'other';
  const values = resultsOf(node).flatMap((result) => valuesOf(result, uses));
  for (const value of values) {
    // Fastify would send the timer of `return setTimeout(…)` as JSON, so it counts as a result,
    // which the generated code then holds back.
    const isTimer = TIMER.test(calleeName(value) ?? '');
    if (isTimer || !uses.some((use) => use.isLate && comesBefore(use, value))) {
      behaviour.returns = isLiteral(value) ? (behaviour.returns ?? 'literal') : 'other';
    } else if (value.type === 'ObjectExpression' || value.type === 'ArrayExpression')
      behaviour.returnsTooEarly = true;
  }
  if (
    uses.length > 0 &&
    !node.generator &&
    resultsOf(node).every((each) => isLiteral(unwrap(each)))
  )
    behaviour.onlyLiterals = true;
  const isData = (value: Node): boolean =>
    value.type !== 'Literal' || typeof value.value === 'string';
  if (
    uses.length > 0 &&
    values.some(isData) &&
    uses.every((use) => use.isDirect && isReturned(use))
  )
    behaviour.answersOrReturns = true;
  const delegates = uses.flatMap((use) =>
    !use.isDirect && !use.isExtraArgument && use.node.type === 'CallExpression' && isReturned(use)
      ? (dottedName(use.node.callee) ?? [])
      : [],
  );
  if (delegates.length > 0) behaviour.delegates = delegates;
  const relays = given.length > 0 ? relayOf(node, given, uses) : undefined;
  if (relays) behaviour.relays = relays;
  return behaviour;
}

/** Whether the function ends with this use, as in `return res.json(…)`. */
function isReturned({ node, ancestors }: ObjectUse): boolean {
  const user = ancestors.findLast((outer) => outer !== node && outer.type !== 'AwaitExpression');
  return !ancestors.some(isFunction) && (user === undefined || user.type === 'ReturnStatement');
}

function isCallOfNext({ role, node, isDirect }: ObjectUse): boolean {
  const name = calleeName(node) ?? '';
  return (
    role === 'next' && (isDirect || TIMER.test(name) || /^(?:then|catch|nextTick)$/.test(name))
  );
}

/**
 * Whether it can be seen, once the handler has returned, that it responded: from its context, or
 * from the result of `return res.json(…)`.
 */
function isEvident({ role, node, ancestors, isLate, isDirect }: ObjectUse): boolean {
  if (role !== 'response' && role !== 'next') return true;
  if (isLate || !isDirect) return false;
  const user = ancestors.findLast((outer) => outer !== node && outer.type !== 'AwaitExpression');
  return role === 'next' || user?.type === 'ReturnStatement';
}

/**
 * Whether a value is written out as JSON or text. An object with a computed key is not, since it
 * could be an iterable.
 */
function isLiteral(node: Node): boolean {
  return node.type === 'ObjectExpression'
    ? node.properties.every((property) => property.type !== 'Property' || !property.computed)
    : /^(?:Literal|TemplateLiteral|(?:Array|Binary|Unary)Expression)$/.test(node.type);
}

/** The parts of a returned expression that may be data to send. */
function valuesOf(result: Node, uses: readonly ObjectUse[]): Node[] {
  const node = unwrap(result);
  const within = (...parts: Node[]): Node[] => parts.flatMap((part) => valuesOf(part, uses));
  if (isAnswer(node, uses)) return [];
  switch (node.type) {
    case 'AwaitExpression':
      return within(node.argument);
    case 'ChainExpression':
      return within(node.expression);
    case 'ConditionalExpression':
      return within(node.consequent, node.alternate);
    case 'LogicalExpression':
      return within(node.left, node.right);
    case 'SequenceExpression':
      return within(node.expressions.at(-1)!);
    case 'UnaryExpression':
      return node.operator === 'void' ? [] : [node];
    case 'Identifier':
      return node.name === 'undefined' || isResponseName(node.name) ? [] : [node];
    case 'Literal':
      return typeof node.value !== 'string' && uses.some((use) => isOnlyAFlag(use, node))
        ? []
        : [node];
    case 'CallExpression': {
      const name = calleeName(node) ?? '';
      if (node.callee.type !== 'MemberExpression') return [node];
      const [handler] = node.arguments;
      const results = handler && isFunction(handler) ? resultsOf(handler) : undefined;
      if (name === 'then' && results) return within(...results);
      if (name === 'catch') return within(node.callee.object, ...(results ?? []));
      return name === 'finally' ? within(node.callee.object) : [node];
    }
    default:
      return [node];
  }
}

/**
 * After `keep(res)`, a `return true` only says that the request is in hand. Beside `ctx.body = …`, a
 * `return null` or a `return false` leaves the answer to Koa.
 */
function isOnlyAFlag(use: ObjectUse, literal: Node): boolean {
  if (use.role === 'response') return !use.isDirect && comesBefore(use, literal);
  const isFlag =
    'value' in literal && (literal.value === null || typeof literal.value === 'boolean');
  return isFlag && use.node.type === 'AssignmentExpression';
}

/** Whether an expression is the very act of answering, or a call on what that returns. */
function isAnswer(node: Node, uses: readonly ObjectUse[]): boolean {
  if (uses.some((use) => use.node === node && !use.isExtraArgument)) return true;
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return false;
  return isAnswer(unwrap(node.callee.object), uses);
}

/** Whether some path through the function runs this use and then returns `value`. */
function comesBefore({ node, ancestors }: ObjectUse, value: Node): boolean {
  if (node.start >= value.end) return false;
  const callback = ancestors.findIndex((outer) => isFunction(outer) && !contains(outer, value));
  return (callback < 0 ? ancestors : ancestors.slice(0, callback)).every((outer) => {
    if (outer.type === 'IfStatement' || outer.type === 'ConditionalExpression')
      return !contains(outer.consequent, node) || !contains(outer.alternate, value);
    const last = outer.type === 'BlockStatement' ? outer.body.at(-1) : outer;
    return !/^(?:Return|Throw)Statement$/.test(last?.type ?? '') || contains(outer, value);
  });
}

/** What a wrapper does with the result of the function it was given, if it never answers by itself. */
function relayOf(
  { body }: AnyFunction,
  given: readonly Parameter[],
  uses: readonly ObjectUse[],
): ResponseBehaviour['relays'] {
  const calls: Node[][] = [];
  if (body) {
    walk(body, (node, ancestors) => {
      const callee = node.type === 'CallExpression' ? dottedName(node.callee) : undefined;
      if (given.some(({ name }) => name === callee)) calls.push([...ancestors, node]);
    });
  }
  const call = calls.length === 1 ? calls[0]!.at(-1) : undefined;
  if (!call || uses.some(({ role, node }) => role !== 'next' && !contains(call, node)))
    return undefined;
  const ancestors = calls[0]!.slice(0, -1);
  if (ancestors.some(isFunction)) return undefined;
  const user = ancestors.findLast(
    (node) =>
      !isTransparent(node) &&
      !/^(?:Await|Member)Expression$/.test(node.type) &&
      !/^(?:resolve|catch|finally)$/.test(calleeName(node) ?? ''),
  );
  if (!user || user.type === 'ReturnStatement') return 'result';
  const isVoid = user.type === 'UnaryExpression' && user.operator === 'void';
  return isVoid || user.type === 'ExpressionStatement' ? 'nothing' : undefined;
}
