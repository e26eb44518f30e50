// What generated code has to know of a function in order to call it directly.
import type { Node } from 'oxc-parser';
import { nodesIn } from '../ast/tree.js';

/** Whether a value gets its type from an annotation on `holder`, which names it, or from a cast. */
export function hasOwnType(holder: Node, value: Node, text: string): boolean {
  if ('typeAnnotation' in holder && holder.typeAnnotation) return true;
  return /^[\s)]*as\s/.test(text.slice(value.end, value.end + 20));
}

/** Whether a `function` declares or reads its own `this`, as a Fastify handler may to get the app. */
export function usesThis(value: Node, text: string): boolean {
  const hasOwnThis = ({ type }: Node): boolean =>
    /^(?:Function|Class)(?:Declaration|Expression)$/.test(type);
  if (!value.type.startsWith('Function') || !text.slice(value.start, value.end).includes('this'))
    return false;
  return nodesIn(value, (node) => node === value || !hasOwnThis(node)).some(
    (node) =>
      node.type === 'ThisExpression' || (node.type === 'Identifier' && node.name === 'this'),
  );
}
