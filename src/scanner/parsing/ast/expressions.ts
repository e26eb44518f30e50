import type {
  ArrowFunctionExpression,
  Function as FunctionNode,
  Node,
  TSEnumDeclaration,
} from 'oxc-parser';

export type AnyFunction = FunctionNode | ArrowFunctionExpression;

const CAST_TYPES = [
  'TSAsExpression',
  'TSSatisfiesExpression',
  'TSNonNullExpression',
  'TSTypeAssertion',
  'TSInstantiationExpression',
] as const;
const CASTS = new Set<Node['type']>(CAST_TYPES);

/** Whether a node only changes the type of the expression in it: `a as T`, `a satisfies T`, `a!`, `<T>a` or `a<T>`. */
export function isCast(node: Node): node is Extract<Node, { type: (typeof CAST_TYPES)[number] }> {
  return CASTS.has(node.type);
}

/** Whether a node has the value of the expression in it: a cast, or the wrapper of a `?.` chain. */
export function isTransparent(node: Node): boolean {
  return node.type === 'ChainExpression' || isCast(node);
}

/** The expression inside casts and `Object.freeze()`. The parser has already dropped parentheses. */
export function unwrap(node: Node): Node {
  const isFrozen = node.type === 'CallExpression' && dottedName(node.callee) === 'Object.freeze';
  if (isFrozen && node.arguments[0]) return unwrap(node.arguments[0]);
  return isCast(node) ? unwrap(node.expression) : node;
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

/** The name of the function or method that a call calls. */
export function calleeName(node: Node | undefined): string | undefined {
  if (node?.type !== 'CallExpression') return undefined;
  const { callee } = node;
  return callee.type === 'MemberExpression'
    ? keyName(callee.property, callee.computed)
    : keyName(callee);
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
