import type { Node } from 'oxc-parser';
import { isFunction } from '../../scanner/parsing/expressions.js';
import { parser } from '../../scanner/parsing/parser.js';

export type NodeOf<Type extends Node['type']> = Extract<Node, { type: Type }>;

export interface Span {
  start: number;
  end: number;
}

export function childrenOf(node: Node): Node[] {
  const fields = node as unknown as Record<string, Node | (Node | null)[] | null | undefined>;
  return (parser().visitorKeys[node.type] ?? [])
    .flatMap((key) => fields[key] ?? [])
    .filter((it) => !!it);
}

/** A node and all below it, in written order. What is below a node that fails `enters` is left out. */
export function nodesIn(top: Node, enters: (node: Node) => boolean = () => true): Node[] {
  const nodes: Node[] = [];
  const pending = [top];
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    if (enters(node)) for (const child of childrenOf(node).reverse()) pending.push(child);
  }
  return nodes;
}

/** The parts of a node that run when it does, which the bodies of its functions do not. */
export function eagerNodesIn(top: Node): Node[] {
  return nodesIn(top, (node) => !isFunction(node));
}

export function holds(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** The identifiers that a pattern declares or assigns. */
export function namesIn(pattern: Node): NodeOf<'Identifier'>[] {
  switch (pattern.type) {
    case 'Identifier':
      return [pattern];
    case 'ObjectPattern':
    case 'ArrayPattern':
      return childrenOf(pattern).flatMap((child) => (isType(child) ? [] : namesIn(child)));
    case 'Property':
      return namesIn(pattern.value);
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    case 'RestElement':
      return namesIn(pattern.argument);
    case 'TSParameterProperty':
      return namesIn(pattern.parameter);
    default:
      return [];
  }
}

/** Whether a node exists only for the type checker. */
export function isType({ type }: Node): boolean {
  return /^TS(?:Type(?!Assertion)|Interface|ClassImplements|DeclareFunction)/.test(type);
}

/** Whether a node only says something about the type of the expression in it. */
export function isCast({ type }: Node): boolean {
  return /^(?:TS(?:As|Satisfies|NonNull|Instantiation)Expression|TSTypeAssertion)$/.test(type);
}

/** The statements of a program or a block. */
export function statementsOf(node: Node | null | undefined): Node[] | undefined {
  return node?.type === 'Program' || node?.type === 'BlockStatement' ? node.body : undefined;
}

/** Whether a statement is `'use strict'` or its like. */
export function isDirective(node: Node): boolean {
  return 'directive' in node && !!node.directive;
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(?:\/|$)/.test(specifier);
}
