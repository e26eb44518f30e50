import type { Decorator, Node } from 'oxc-parser';
import type { DecoratorUse, MethodUse } from '../../../model/decorators.js';
import type { Member } from '../../../model/source.js';
import { dottedName, isFunction, keyName, unwrap } from '../ast/expressions.js';
import { walk } from '../ast/tree.js';

/* Reads what a class may have kept from a decorator-based router. The table decides what it means. */

const ROUTE_TAG = /@(?:get|post|put|patch|delete) \//;

type Locate = (offset: number) => { line: number; column: number };

export function decoratorUses(decorators: readonly Decorator[], locate: Locate): DecoratorUse[] {
  return decorators.map(({ expression, start }) => {
    const value = unwrap(expression);
    const isCall = value.type === 'CallExpression';
    return {
      name: dottedName(isCall ? value.callee : value) ?? '',
      args: isCall ? value.arguments.flatMap(argumentsIn) : [],
      ...locate(start),
    };
  });
}

/** The decorators on a method's parameters. */
export function parameterDecorators(method: Node, locate: Locate): DecoratorUse[] {
  if (!isFunction(method)) return [];
  return method.params
    .filter((param) => dottedName(param) !== 'this')
    .flatMap((param, parameter) => {
      const { decorators = [] } = param as { decorators?: Decorator[] };
      return decoratorUses(decorators, locate).map((use) => ({ ...use, parameter }));
    });
}

function argumentsIn(argument: Node | null): DecoratorUse['args'] {
  const node = argument && unwrap(argument);
  switch (node?.type) {
    case undefined:
      return [];
    case 'Literal':
      return [{ text: String(node.value), isLiteral: true }];
    case 'ArrayExpression':
      return node.elements.flatMap(argumentsIn);
    case 'SpreadElement':
      return argumentsIn(node.argument);
    case 'CallExpression':
    case 'NewExpression':
      return argumentsIn(node.callee);
    default:
      return [{ text: dottedName(node!) ?? '' }];
  }
}

/**
 * Records the names that a function or a value calls, and those that it hands to `applyDecorators`.
 * An async function is no decorator, and neither is one with a route tag.
 */
export function readCalls(member: Member, value: Node): void {
  if (member.async ?? member.docs.some(({ text }) => ROUTE_TAG.test(text))) return;
  const names = new Set<string | undefined>();
  walk(value, (node) => {
    if (node.type !== 'CallExpression') return;
    const name = dottedName(node.callee);
    names.add(name);
    if (name === 'applyDecorators') for (const each of node.arguments) names.add(dottedName(each));
  });
  const calls = [...names].filter((name) => name !== undefined);
  if (calls.length > 0) member.calls = calls;
}

/**
 * Where a method calls another of its object, or passes one on as in `this.check.bind(this)`. After
 * `const self = this`, `self` counts as `this`.
 */
export function methodUses(method: Node, locate: Locate): MethodUse[] {
  const uses: MethodUse[] = [];
  const selves = new Set<string | undefined>();
  const add = (candidate: Node, first?: Node): void => {
    const node = unwrap(candidate);
    if (node.type !== 'MemberExpression') return;
    const object = unwrap(node.object);
    const isSelf =
      object.type === 'ThisExpression' ||
      object.type === 'Super' ||
      (object.type === 'Identifier' && selves.has(object.name));
    const name = keyName(node.property, node.computed);
    if (name === 'bind' || name === 'call' || name === 'apply') return add(object);
    if (!isSelf || name === undefined) return;
    const use: MethodUse = { name, ...locate(node.start) };
    if (object.type === 'Super') use.onSuper = true;
    if (first?.type === 'Literal' && typeof first.value === 'number') use.number = first.value;
    uses.push(use);
  };
  walk(method, (node) => {
    if (node.type === 'VariableDeclarator' && node.init?.type === 'ThisExpression')
      selves.add(dottedName(node.id));
    if (node.type === 'CallExpression') add(node.callee, node.arguments[0]);
    return node.type !== 'ClassBody';
  });
  return uses;
}
