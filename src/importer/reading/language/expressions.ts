import type { Node } from 'oxc-parser';
import { isFunction, keyName, unwrap } from '../../../scanner/parsing/ast/expressions.js';
import { isType } from '../../../scanner/parsing/ast/statements.js';
import { childrenOf, type NodeOf } from '../../../scanner/parsing/ast/tree.js';
import { evaluateCall } from './calls.js';
import { defineClass } from './classes.js';
import type { Interpreter } from '../interpreter.js';
import { memberOf, setMember } from './members.js';
import type { Frame, ListValue, ObjectValue, Term, Value } from '../model.js';
import { combine, operate } from './operators.js';
import { importBehind, lookUp, memberValue, primitive, termAt, unknownAt } from '../values.js';

/** What an expression comes to. Whatever is not understood is unknown, and so are the routers in it. */
export function evaluate(interpreter: Interpreter, written: Node, frame: Frame): Term {
  const node = unwrap(written);
  const { source } = frame;
  const site = { source, node };
  if (isFunction(node)) return termAt(site, { kind: 'function', ...site, frame });
  switch (node.type) {
    case 'Literal':
      if ('regex' in node)
        return termAt(site, { kind: 'regex', source: node.regex.pattern, flags: node.regex.flags });
      return 'bigint' in node ? unknownAt(site) : termAt(site, primitive(node.value));
    case 'TemplateLiteral': {
      const parts = node.expressions.map((part) => interpreter.evaluate(part, frame).value);
      const value = combine(parts, (...values) =>
        node.quasis
          .map(({ value: text }, at) => `${at > 0 ? values[at - 1] : ''}${text.cooked}`)
          .join(''),
      );
      return value ? termAt(site, value) : unknownAt(site, frame);
    }
    case 'Identifier':
      return named(interpreter, node, frame);
    case 'ThisExpression':
      return frame.self ? termAt(site, frame.self) : unknownAt(site);
    case 'ChainExpression':
      return interpreter.evaluate(node.expression, frame);
    case 'AwaitExpression':
    case 'SpreadElement': {
      const of = interpreter.evaluate(node.argument, frame);
      if (node.type === 'AwaitExpression') return of;
      return termAt(site, { kind: 'member', of: of.value, name: '...' }, { kind: 'spread', of });
    }
    case 'ArrayExpression':
      return list(interpreter, node, frame);
    case 'ObjectExpression':
      return object(interpreter, node, frame);
    case 'ClassExpression':
    case 'ClassDeclaration':
      return termAt(site, defineClass(interpreter, node, frame));
    case 'MemberExpression': {
      const of = interpreter.evaluate(node.object, frame);
      const name = keyOf(interpreter, node.property, node.computed, frame);
      // Code that looks into a router would no longer find the routes that have left it.
      const isLost = name === undefined || (of.value.kind === 'router' && !of.value.isApp);
      if (isLost) interpreter.lose(of.value, site);
      return name === undefined ? unknownAt(site, frame) : memberOf(of, name, site);
    }
    case 'CallExpression':
    case 'NewExpression':
    case 'ImportExpression':
      return evaluateCall(interpreter, node, frame);
    case 'AssignmentExpression':
      return assign(interpreter, node, frame);
    case 'UnaryExpression':
    case 'BinaryExpression':
    case 'LogicalExpression':
    case 'ConditionalExpression':
      return operate(interpreter, node, frame);
    default:
      for (const child of childrenOf(node))
        if (!isType(child)) interpreter.lose(interpreter.evaluate(child, frame).value, site);
      return unknownAt(site, frame);
  }
}

function named(interpreter: Interpreter, node: NodeOf<'Identifier'>, frame: Frame): Term {
  const { source } = frame;
  const site = { source, node };
  const binding = source.bindings.get(node);
  interpreter.findings.evaluated.add(node);
  if (binding) {
    const held = lookUp(binding, frame) ?? unknownAt(site);
    // A tag cannot name a function's variable, but it may name what that was given.
    const isNameable = binding.scope.type === 'Program' || importBehind(held) !== undefined;
    return isNameable ? termAt(site, held.value, { kind: 'name', binding, held }) : held;
  }
  const { name } = node;
  const module = interpreter.findings.modules.get(source.file)!;
  if (name === 'module') return termAt(site, module);
  if (name === 'exports') return termAt(site, memberValue(module, 'exports'));
  return termAt(site, name === 'undefined' ? primitive(undefined) : { kind: 'external', name });
}

function keyOf(
  interpreter: Interpreter,
  key: Node,
  computed: boolean,
  frame: Frame,
): string | undefined {
  if (!computed) return keyName(key);
  const { value } = interpreter.evaluate(key, frame);
  return value.kind === 'primitive' ? String(value.value) : undefined;
}

function list(interpreter: Interpreter, node: NodeOf<'ArrayExpression'>, frame: Frame): Term {
  const value: ListValue = { kind: 'list', source: frame.source, node, items: [] };
  const items = childrenOf(node).map((element) => interpreter.evaluate(element, frame));
  for (const item of items) {
    const spread = item.form?.kind === 'spread' ? item.form.of.value : undefined;
    if (spread?.kind === 'list' && !spread.isOpen) value.items.push(...spread.items);
    else {
      value.items.push(item);
      if (spread) value.isOpen = true;
    }
  }
  return termAt(value, value, { kind: 'list', items });
}

function object(interpreter: Interpreter, node: NodeOf<'ObjectExpression'>, frame: Frame): Term {
  const { source } = frame;
  const members = new Map<string, Term>();
  const { conditions } = interpreter;
  const value: ObjectValue = { kind: 'object', source, node, members, conditions };
  let isPlain = true;
  for (const property of node.properties) {
    const site = { source, node: property };
    const isSpread = property.type === 'SpreadElement';
    const name = isSpread ? undefined : keyOf(interpreter, property.key, property.computed, frame);
    const term = interpreter.evaluate(isSpread ? property.argument : property.value, frame);
    if (!isSpread && name !== undefined) {
      members.set(name, property.kind === 'init' ? term : unknownAt(site, frame));
      continue;
    }
    isPlain = false;
    if (isSpread && term.value.kind === 'object' && !term.value.isOpen) {
      for (const [key, member] of term.value.members) members.set(key, member);
      continue;
    }
    // What cannot be seen may replace any member before it.
    for (const [key, member] of members) {
      interpreter.lose(member.value, site);
      members.set(key, unknownAt(member, frame));
    }
    interpreter.lose(term.value, site);
    value.isOpen = true;
  }
  return termAt(value, value, isPlain ? { kind: 'map', entries: [...members] } : undefined);
}

function assign(
  interpreter: Interpreter,
  node: NodeOf<'AssignmentExpression'>,
  frame: Frame,
): Term {
  const site = { source: frame.source, node };
  const target = unwrap(node.left);
  const given = interpreter.evaluate(node.right, frame);
  if (node.operator !== '=') interpreter.lose(given.value, site);
  const term = node.operator === '=' ? given : unknownAt(site);
  if (target.type !== 'MemberExpression') interpreter.bind(target, term, frame);
  else {
    const holder: Value = interpreter.evaluate(target.object, frame).value;
    const name = keyOf(interpreter, target.property, target.computed, frame);
    setMember(interpreter, holder, name, term, site);
  }
  return term;
}
