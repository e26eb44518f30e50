import type { Class, Node, TSEnumDeclaration } from 'oxc-parser';
import type { KeyTree } from '../../../model/source.js';
import { keyName, unwrap } from '../ast/expressions.js';

/* The members that a value is written with, so that a misspelt one in a tag can be reported. */

const DEEPEST = 3;

function complete(names: (string | undefined)[]): KeyTree | undefined {
  return names.every((name) => name !== undefined) ? names.map((name) => [name]) : undefined;
}

/**
 * The keys of an object literal, an enum or a class. Undefined where it may have others too, as
 * after a spread. An empty object is assumed to be filled later.
 */
export function keysOf(node: Node, depth = 1): KeyTree | undefined {
  if (node.type === 'TSEnumDeclaration') return enumKeys(node);
  if (node.type === 'ClassDeclaration' || node.type === 'ClassExpression') return staticKeys(node);
  if (node.type !== 'ObjectExpression' || node.properties.length === 0) return undefined;
  const keys: KeyTree = [];
  for (const property of node.properties) {
    if (property.type !== 'Property') return undefined;
    const name = keyName(property.key, property.computed);
    if (name === undefined || name === '__proto__') return undefined;
    const below = depth < DEEPEST && keysOf(unwrap(property.value), depth + 1);
    keys.push(below ? [name, below] : [name]);
  }
  return keys;
}

function enumKeys({ body }: TSEnumDeclaration): KeyTree | undefined {
  return complete(body.members.map(({ id }) => keyName(id)));
}

function staticKeys({ superClass, decorators, body }: Class): KeyTree | undefined {
  if (superClass || decorators.length > 0) return undefined;
  return complete(
    body.body.flatMap((element) => {
      if (element.type === 'StaticBlock') return [undefined];
      return 'key' in element && element.static ? [keyName(element.key, element.computed)] : [];
    }),
  );
}
