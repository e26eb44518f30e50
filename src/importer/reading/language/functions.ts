import type { Node } from 'oxc-parser';
import { remember } from '../../../base/collections.js';
import { isFunction, keyName } from '../../../scanner/parsing/ast/expressions.js';
import { statementsOf } from '../../../scanner/parsing/ast/statements.js';
import { nodesIn } from '../../../scanner/parsing/ast/tree.js';
import type { SourceNode } from '../../code/source-file.js';
import type { Interpreter } from '../interpreter.js';
import type { Frame, FunctionValue, Term, Value } from '../model.js';
import { lookUp, memberValue, pathOf, routersIn, termAt, unknownAt } from '../values.js';

/** The values that a piece of code names, each with the members that follow its name. */
export function valuesNamedIn(
  { source, node }: SourceNode,
  frame: Frame,
  self = frame.self,
): Value[] {
  return nodesIn(node).flatMap((each) => {
    const binding = source.bindings.get(each);
    let value = each.type === 'ThisExpression' ? self : binding && lookUp(binding, frame)?.value;
    for (let inner = each, outer = source.parentOf(each); value && outer;) {
      const isMember = outer.type === 'MemberExpression' && outer.object === inner;
      const name = isMember
        ? keyName((outer as { property: Node }).property, (outer as { computed: boolean }).computed)
        : undefined;
      if (name === undefined || !/^(?:object|class|external)$/.test(value.kind)) break;
      value = memberValue(value, name);
      [inner, outer] = [outer, source.parentOf(outer)];
    }
    return value ?? [];
  });
}

/** Whether running a function could make a router or change one. */
export function touchesRouters(value: Value, seen = new Set<Value>()): boolean {
  if (seen.has(value)) return false;
  seen.add(value);
  if (/^express(?:\.Router)?$/.test(pathOf(value) ?? '') || routersIn(value).length > 0)
    return true;
  if (value.kind !== 'function' && value.kind !== 'class') return false;
  if (/\b(?:require|import)\s*\(/.test(value.source.textOf(value.node))) return true;
  const self = value.kind === 'function' ? (value.self ?? value.frame.self) : undefined;
  return valuesNamedIn(value, value.frame, self).some((each) => touchesRouters(each, seen));
}

/** Reads through a call of a function. Gives its result, where that is known. */
export function follow(
  interpreter: Interpreter,
  callee: FunctionValue,
  args: readonly Term[],
  site: SourceNode,
  self = callee.self,
): Term | undefined {
  const { source, node } = callee;
  if (!isFunction(node) || !node.body || interpreter.calling.has(node)) {
    for (const { value } of args) interpreter.lose(value, site);
    return undefined;
  }
  remember(interpreter.findings.followed, callee, () => []).push(site);
  const { conditions } = interpreter;
  const frame: Frame = {
    source,
    variables: new Map(),
    conditions,
    parent: callee.frame,
    self: node.type === 'ArrowFunctionExpression' ? callee.frame.self : self,
  };
  const isSpread = args.some(({ form }) => form?.kind === 'spread');
  if (isSpread || /\barguments\b/.test(source.textOf(node)))
    for (const { value } of args) interpreter.lose(value, site);
  node.params.forEach((param, index) => {
    const at = { source, node: param };
    const rest = termAt(at, { kind: 'list', ...at, items: args.slice(index) });
    const given = isSpread ? undefined : param.type === 'RestElement' ? rest : args[index];
    interpreter.bind(param, given ?? unknownAt(at), frame);
  });

  interpreter.calling.add(node);
  const statements = statementsOf(node.body);
  const isAwaited = site.source.parentOf(site.node)?.type === 'AwaitExpression';
  const result = statements
    ? interpreter.run(statements, frame, node.async && !isAwaited)?.result
    : interpreter.evaluate(node.body, frame);
  interpreter.calling.delete(node);
  // A `return` under a condition leaves its doubt on the rest of the function only.
  interpreter.conditions = conditions;
  return result;
}
