import type { Node } from 'oxc-parser';
import type { Reference } from '../../../model/source.js';
import { keyName, requiredBy, unwrap } from '../ast/expressions.js';

/** What an expression names. A call is taken for a mixin, which names the class that it is given. */
export function referenceOf(expression: Node): Reference | undefined {
  const node = unwrap(expression);
  switch (node.type) {
    case 'Identifier':
      return { names: [node.name] };
    case 'MemberExpression': {
      const object = referenceOf(node.object);
      const key = keyName(node.property, node.computed);
      if (!object || object.computed || key === undefined) return undefined;
      return { ...object, names: [...object.names, key] };
    }
    case 'AwaitExpression': {
      const { argument } = node;
      if (argument.type !== 'ImportExpression' || argument.source.type !== 'Literal')
        return undefined;
      return { from: String(argument.source.value), names: [] };
    }
    case 'CallExpression': {
      const required = requiredBy(node);
      if (required) return { from: required.from, names: [] };
      for (const argument of node.arguments) {
        const inner = referenceOf(argument);
        if (inner) return { ...inner, computed: true };
      }
      return undefined;
    }
    default:
      return undefined;
  }
}

/** What a class extends, or what an instance is made from. */
export function parentNamedBy(expression: Node): Reference {
  return referenceOf(expression) ?? { names: [], computed: true };
}
