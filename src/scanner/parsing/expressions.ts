import type {
  ArrowFunctionExpression,
  Function as FunctionNode,
  Node,
  TSEnumDeclaration,
} from 'oxc-parser';

export type AnyFunction = FunctionNode | ArrowFunctionExpression;

/** The expression inside brackets, `as`, `satisfies`, `!` and `Object.freeze()`. */
export function unwrap(node: Node): Node {
  switch (node.type) {
    case 'ParenthesizedExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
      return unwrap(node.expression);
    case 'CallExpression':
      return dottedName(node.callee) === 'Object.freeze' && node.arguments[0]
        ? unwrap(node.arguments[0])
        : node;
    default:
      return node;
  }
}

/** `a` or `a.b.c`, for an expression that is only a name. */
export function dottedName(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type !== 'MemberExpression') return undefined;
  const object = dottedName(node.object);
  const property = keyName(node.property, node.computed);
  return object === undefined || property === undefined ? undefined : `${object}.${property}`;
}

export function keyName(key: Node, computed = false): string | undefined {
  if (key.type === 'Literal') return String(key.value);
  if (computed) return undefined;
  if (key.type === 'PrivateIdentifier') return `#${key.name}`;
  return key.type === 'Identifier' ? key.name : undefined;
}

/** What `require('x')` or `require('x').name` asks for. */
export function requiredBy(node: Node): { from: string; name: string } | undefined {
  if (node.type === 'MemberExpression') {
    const from = requiredBy(node.object)?.from;
    const name = keyName(node.property, node.computed);
    return from === undefined || name === undefined ? undefined : { from, name };
  }
  if (node.type !== 'CallExpression' || dottedName(node.callee) !== 'require') return undefined;
  const [specifier] = node.arguments;
  return specifier?.type === 'Literal' ? { from: String(specifier.value), name: '*' } : undefined;
}

export function isFunction(node: Node): node is AnyFunction {
  return (
    node.type === 'ArrowFunctionExpression' ||
    node.type === 'FunctionExpression' ||
    node.type === 'FunctionDeclaration' ||
    node.type === 'TSDeclareFunction' ||
    node.type === 'TSEmptyBodyFunctionExpression'
  );
}

/** Whether a value is plainly not a function. */
export function isData(node: Node): boolean {
  return /^(?:Literal|TemplateLiteral|ObjectExpression|NewExpression|UnaryExpression)$/.test(
    node.type,
  );
}

/** The items of `['a', 'b']` as a union of types; undefined unless all are literals. */
export function literalUnion(items: readonly (Node | null)[]): string | undefined {
  const literals = items.filter((item) => item?.type === 'Literal');
  return literals.length === items.length ? literals.map(({ raw }) => raw).join(' | ') : undefined;
}

/** The values of an enum as a union of types, with `object` for one that is computed. */
export function enumAsUnion(node: TSEnumDeclaration): string {
  let next = 0;
  const values = node.body.members.map(({ initializer }) => {
    if (!initializer) return String(next++);
    if (initializer.type !== 'Literal') return 'object';
    if (typeof initializer.value === 'number') next = initializer.value + 1;
    return JSON.stringify(initializer.value);
  });
  return values.join(' | ');
}
