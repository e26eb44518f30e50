import type { Node } from 'oxc-parser';
import { parser } from '../parser.js';
import { isFunction, type AnyFunction } from './expressions.js';

export type NodeOf<Type extends Node['type']> = Extract<Node, { type: Type }>;

export interface Span {
  start: number;
  end: number;
}

export function contains(outer: Span | null | undefined, inner: Span): boolean {
  return !!outer && outer.start <= inner.start && inner.end <= outer.end;
}

let visitorKeys: Record<string, string[] | undefined> | undefined;

/** Pushes a node's children onto a stack, the last one first. */
function pushChildren(stack: (Node | null)[], node: Node, withAnnotations: boolean): void {
  const fields = node as unknown as Record<string, Node | (Node | null)[] | null | undefined>;
  const keys = (visitorKeys ??= parser().visitorKeys)[node.type] ?? [];
  for (let index = keys.length; index-- > 0;) {
    const key = keys[index]!;
    const field = withAnnotations || key !== 'typeAnnotation' ? fields[key] : undefined;
    if (!field) continue;
    if (!Array.isArray(field)) stack.push(field);
    else for (let at = field.length; at-- > 0;) if (field[at]) stack.push(field[at]!);
  }
}

/** The nodes directly below a node, in source order. */
export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  pushChildren(children, node, true);
  return children.reverse();
}

/**
 * Visits a node and its descendants in source order, each with its ancestors, outermost first.
 * Returning false from `visit` skips a node's children. It does not recurse, since a long chain such
 * as `a + b + …` would overflow the stack.
 */
export function walk(
  top: Node,
  visit: (node: Node, ancestors: readonly Node[]) => boolean | void,
  withAnnotations = false,
): void {
  const ancestors: Node[] = [];
  // A null marks the end of a node's children.
  const pending: (Node | null)[] = [top];
  while (pending.length > 0) {
    const node = pending.pop();
    if (!node) ancestors.pop();
    else if (visit(node, ancestors) !== false) {
      ancestors.push(node);
      pending.push(null);
      pushChildren(pending, node, withAnnotations);
    }
  }
}

/** A node and its descendants in source order, less the descendants of any node that fails `enters`. */
export function nodesIn(top: Node, enters: (node: Node) => boolean = () => true): Node[] {
  const nodes: Node[] = [];
  const visit = (node: Node): boolean => {
    nodes.push(node);
    return enters(node);
  };
  walk(top, visit, true);
  return nodes;
}

/** The parts of a node that run when it does, which the bodies of its functions do not. */
export function eagerNodesIn(top: Node): Node[] {
  return nodesIn(top, (node) => !isFunction(node));
}

/** What a function returns, leaving out the functions inside it. */
export function resultsOf({ body }: AnyFunction): Node[] {
  if (body?.type !== 'BlockStatement') return body ? [body] : [];
  const results: Node[] = [];
  walk(body, (node) => {
    if (node.type !== 'ReturnStatement')
      return /^(?!Expression)\w+(?:Statement|Case|Clause)$/.test(node.type) && !isFunction(node);
    if (node.argument) results.push(node.argument);
    return false;
  });
  return results;
}
