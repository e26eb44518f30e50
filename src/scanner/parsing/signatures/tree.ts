import type { Node } from 'oxc-parser';
import { isFunction, keyName, type AnyFunction } from '../expressions.js';

/** Visits each node with its ancestors, outermost first. False from `visit` skips what is below. */
export function walk(
  node: Node,
  visit: (node: Node, ancestors: readonly Node[]) => boolean | void,
  ancestors: Node[] = [],
): void {
  if (visit(node, ancestors) === false) return;
  ancestors.push(node);
  for (const key in node) {
    const child = node[key as keyof Node] as unknown;
    if (typeof child !== 'object' || key === 'typeAnnotation' || key === 'parent') continue;
    if (!Array.isArray(child)) {
      if (isNode(child)) walk(child, visit, ancestors);
    } else for (const item of child) if (isNode(item)) walk(item, visit, ancestors);
  }
  ancestors.pop();
}

function isNode(value: unknown): value is Node {
  return typeof (value as Partial<Node> | null)?.type === 'string';
}

export function contains(outer: Node | null | undefined, inner: Node): boolean {
  return !!outer && outer.start <= inner.start && inner.end <= outer.end;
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

/** The name of the function or method that a call calls. */
export function calleeName(node: Node | undefined): string | undefined {
  if (node?.type !== 'CallExpression') return undefined;
  const { callee } = node;
  return callee.type === 'MemberExpression'
    ? keyName(callee.property, callee.computed)
    : keyName(callee);
}

/** Whether a node only adds to the types of the expression inside it, or marks a `?.` chain. */
export function isTransparent({ type }: Node): boolean {
  return /^(?:Chain|TSAs|TSSatisfies|TSNonNull)Expression$|^TSTypeAssertion$/.test(type);
}
