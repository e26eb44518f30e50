import type { Node, ObjectPattern, ParamPattern } from 'oxc-parser';
import type { Parameter } from '../../../model/source.js';
import { keyName, type AnyFunction } from '../ast/expressions.js';
import { literalOf } from '../types/type-syntax.js';

export function parametersOf({ params }: AnyFunction, text: string): Parameter[] {
  return params.map((param) => readParameter(param, text)).filter(({ name }) => name !== 'this');
}

function typeOf(node: object): Node | undefined {
  return (node as { typeAnnotation?: { typeAnnotation: Node } | null }).typeAnnotation
    ?.typeAnnotation;
}

/** The doc comment that stands directly before a parameter or a field. */
function commentBefore({ start }: Node, text: string): string | undefined {
  let end = start;
  while (text.charCodeAt(end - 1) <= 32) end--;
  if (!text.endsWith('*/', end)) return undefined;
  const opening = text.lastIndexOf('/**', end);
  return opening >= 0 && text.indexOf('*/', opening) === end - 2
    ? text.slice(opening, end)
    : undefined;
}

function readParameter(node: ParamPattern, text: string): Parameter {
  if (node.type === 'TSParameterProperty') return readParameter(node.parameter, text);
  const target = node.type === 'AssignmentPattern' ? node.left : node;
  const parameter: Parameter = { name: target.type === 'Identifier' ? target.name : '' };
  const type = typeOf(target);
  const comment = commentBefore(node, text);
  if (comment !== undefined) parameter.comment = comment;
  // JavaScript may give a parameter its type in a `@type` comment of its own.
  const commented = comment && /^\/\*\*\s*@type\s*\{(.*)\}\s*\*\/$/.exec(comment)?.[1];
  const initial = node.type === 'AssignmentPattern' ? literalOf(node.right) : undefined;
  if (typeof initial === 'object' && initial.kind === 'literal') parameter.initial = initial.value;
  if (type) parameter.type = text.slice(type.start, type.end);
  else if (commented !== undefined) parameter.type = commented;
  else if (node.type === 'AssignmentPattern') {
    parameter.inferred = true;
    const value = node.right.type === 'UnaryExpression' ? node.right.argument : node.right;
    if (value.type === 'Literal' && value.value !== null) parameter.type = typeof value.value;
  }
  if (node.type === 'RestElement') parameter.rest = keyName(node.argument) ?? '';
  if (node !== target || 'rest' in parameter || (target as { optional?: boolean }).optional)
    parameter.optional = true;
  const keys = target.type === 'ObjectPattern' ? readKeys(target, text) : undefined;
  if (keys) parameter.keys = keys;
  return parameter;
}

/** The keys of `{ id, page = 1 }: { id: number; page?: number }`; undefined unless all have names. */
function readKeys(pattern: ObjectPattern, text: string): Parameter[] | undefined {
  const type = typeOf(pattern);
  const fields = type?.type === 'TSTypeLiteral' ? type.members : [];
  const keys: Parameter[] = [];
  for (const property of pattern.properties) {
    if (property.type !== 'Property') return undefined;
    const name = keyName(property.key, property.computed);
    if (name === undefined) return undefined;
    const key = { ...readParameter(property.value, text), name };
    delete key.keys;
    const field = fields.find((member) => 'key' in member && keyName(member.key) === name);
    const declared = field && typeOf(field);
    if (declared) key.type = text.slice(declared.start, declared.end);
    if (field && 'optional' in field && field.optional) key.optional = true;
    const comment = field && commentBefore(field, text);
    if (comment !== undefined) key.comment ??= comment;
    keys.push(key);
  }
  return keys;
}
