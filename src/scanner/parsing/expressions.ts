import type {
  ArrowFunctionExpression,
  Function as FunctionNode,
  Node,
  ParamPattern,
} from 'oxc-parser';
import type { Member, Parameter } from '../../model/source.js';

type AnyFunction = FunctionNode | ArrowFunctionExpression;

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

/** Records the signature of a function, or of the function that a call wraps. */
export function readSignature(member: Member, value: Node, text: string): void {
  let node: Node | undefined = value;
  if (
    value.type === 'CallExpression' &&
    value.callee.type === 'MemberExpression' &&
    keyName(value.callee.property) === 'bind'
  ) {
    return readSignature(member, value.callee.object, text);
  }
  while (node?.type === 'CallExpression') {
    const candidates: Node[] = node.arguments.map(unwrap);
    node =
      candidates.findLast(isFunction) ??
      candidates.findLast(({ type }) => type === 'CallExpression' || type === 'Identifier');
  }
  if (!node) return;
  if (node !== value) member.wrapped = true;
  if (node.type === 'ArrayExpression') member.array = true;
  if (node.type === 'Identifier') member.refers = node.name;
  if (node.type === 'MemberExpression' && node.object.type === 'ThisExpression')
    member.refers = `this.${keyName(node.property)}`;
  if (!isFunction(node)) return;
  member.parameters = [];
  for (const param of node.params) {
    const parameter = readParameter(param, text);
    if (parameter.name !== 'this') member.parameters.push(parameter);
  }
  if (member.wrapped) return;
  if (node.async) member.async = true;
  const last = node.body?.type === 'BlockStatement' ? node.body.body.at(-1) : node.body;
  const result =
    last?.type === 'ReturnStatement' ? last.argument : last === node.body ? last : undefined;
  if (result && isFunction(unwrap(result))) member.returnsFunction = true;
}

/** The items of `['a', 'b']` as a union of types; undefined unless all are literals. */
export function literalUnion(items: readonly (Node | null)[]): string | undefined {
  const literals = items.filter((item) => item?.type === 'Literal');
  return literals.length === items.length ? literals.map(({ raw }) => raw).join(' | ') : undefined;
}

function readParameter(node: ParamPattern, text: string): Parameter {
  if (node.type === 'TSParameterProperty') return readParameter(node.parameter, text);
  const target = node.type === 'AssignmentPattern' ? node.left : node;
  const parameter: Parameter = { name: target.type === 'Identifier' ? target.name : '' };
  const annotation = (target as { typeAnnotation?: { typeAnnotation: Node } | null })
    .typeAnnotation;
  if (annotation) {
    parameter.type = text.slice(annotation.typeAnnotation.start, annotation.typeAnnotation.end);
  } else if (node.type === 'AssignmentPattern') {
    const value = node.right.type === 'UnaryExpression' ? node.right.argument : node.right;
    if (value.type === 'Literal' && value.value !== null) parameter.type = typeof value.value;
  }
  if (
    node !== target ||
    node.type === 'RestElement' ||
    (target as { optional?: boolean }).optional
  ) {
    parameter.optional = true;
  }
  return parameter;
}
