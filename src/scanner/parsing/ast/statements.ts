import type { Node } from 'oxc-parser';
import { childrenOf, type NodeOf } from './tree.js';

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

/** The statements of a program or a block. */
export function statementsOf(node: Node | null | undefined): Node[] | undefined {
  return node?.type === 'Program' || node?.type === 'BlockStatement' ? node.body : undefined;
}

/** Whether a statement is a directive, such as `'use strict'`. */
export function isDirective(node: Node): boolean {
  return 'directive' in node && typeof node.directive === 'string';
}
