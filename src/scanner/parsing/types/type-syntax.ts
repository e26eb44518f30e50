import type { Node } from 'oxc-parser';
import type { FieldSyntax, TypeSyntax } from '../../../model/types/syntax.js';
import { docCommentAt } from '../../../text/doc-comment.js';
import { dottedName, keyName } from '../ast/expressions.js';

export const OTHER: TypeSyntax = { kind: 'other' };

const KEYWORDS: Partial<Record<Node['type'], string>> = {
  TSStringKeyword: 'string',
  TSNumberKeyword: 'number',
  TSBooleanKeyword: 'boolean',
  TSBigIntKeyword: 'bigint',
  TSNullKeyword: 'null',
  TSUndefinedKeyword: 'undefined',
  TSAnyKeyword: 'any',
  TSUnknownKeyword: 'unknown',
};

export function nameOf(node: Node): string | undefined {
  if (node.type !== 'TSQualifiedName') return dottedName(node);
  return `${nameOf(node.left)}.${node.right.name}`;
}

export function literalOf(node: Node | null): TypeSyntax {
  const isNegative = node?.type === 'UnaryExpression' && node.operator === '-';
  const literal = isNegative ? node.argument : node;
  const value = literal?.type === 'Literal' ? literal.value : undefined;
  if (typeof value === 'number' && Number.isFinite(value))
    return { kind: 'literal', value: isNegative ? 0 - value : value };
  const isPlain = !isNegative && (typeof value === 'string' || typeof value === 'boolean');
  return isPlain ? { kind: 'literal', value } : OTHER;
}

export function referenceTo(
  name: Node,
  args: readonly Node[] | undefined,
  text: string,
): TypeSyntax {
  const dotted = nameOf(name);
  if (dotted === undefined) return OTHER;
  return args
    ? { kind: 'generic', name: dotted, args: args.map((arg) => syntaxOf(arg, text)) }
    : dotted;
}

export function syntaxOf(node: Node, text: string): TypeSyntax {
  switch (node.type) {
    case 'TSTypeReference':
      return referenceTo(node.typeName, node.typeArguments?.params, text);
    case 'TSLiteralType':
      return literalOf(node.literal);
    case 'TSArrayType':
      return { kind: 'array', item: syntaxOf(node.elementType, text) };
    case 'TSTypeOperator':
      return node.operator === 'readonly' ? syntaxOf(node.typeAnnotation, text) : OTHER;
    case 'TSUnionType':
    case 'TSIntersectionType': {
      const members = node.types.map((member) => syntaxOf(member, text));
      return { kind: node.type === 'TSUnionType' ? 'union' : 'intersection', members };
    }
    case 'TSTupleType':
      return { kind: 'tuple', members: node.elementTypes.map((member) => syntaxOf(member, text)) };
    case 'TSTypeLiteral':
      return objectOf(node.members, node.start, text);
    case 'TSIndexedAccessType': {
      const [of, key] = [node.objectType, syntaxOf(node.indexType, text)];
      if (of.type === 'TSTypeQuery' && key === 'number')
        return { kind: 'items', of: nameOf(of.exprName) ?? '' };
      const isNamed = typeof key === 'object' && key.kind === 'literal';
      return isNamed ? { kind: 'field', of: syntaxOf(of, text), name: String(key.value) } : OTHER;
    }
    default:
      return KEYWORDS[node.type] ?? OTHER;
  }
}

/** The doc comment between an offset and a node. A gap too short to hold one is not searched. */
export function commentBefore(node: Node, from: number, text: string): string | undefined {
  return node.start - from > 5 ? docCommentAt(text, from)?.text : undefined;
}

export function objectOf(members: readonly Node[], brace: number, text: string): TypeSyntax {
  const [only, second] = members;
  if (only?.type === 'TSIndexSignature' && !second) {
    const isByText = only.parameters[0]?.typeAnnotation.typeAnnotation.type === 'TSStringKeyword';
    return isByText
      ? { kind: 'record', value: syntaxOf(only.typeAnnotation.typeAnnotation, text) }
      : OTHER;
  }
  const fields: FieldSyntax[] = [];
  let from = brace + 1;
  for (const member of members) {
    if (member.type !== 'TSPropertySignature' || !member.typeAnnotation) return OTHER;
    const name = keyName(member.key, member.computed);
    if (name === undefined) return OTHER;
    const field: FieldSyntax = { name, type: syntaxOf(member.typeAnnotation.typeAnnotation, text) };
    const comment = commentBefore(member, from, text);
    if (member.optional) field.optional = true;
    if (comment !== undefined) field.comment = comment;
    fields.push(field);
    from = member.end;
  }
  return { kind: 'object', fields };
}
