import { SyntaxKind } from 'native-typescript/ast';
import {
  TypeFlags,
  type LiteralType,
  type StringMappingType,
  type TemplateLiteralType,
  type Type,
} from 'native-typescript/sync';
import type { Template, TypeNode } from '../../../model/types/graph.js';
import type { Asking, Syntax } from './declarations.js';

const KINDS = [
  [TypeFlags.Any | TypeFlags.Unknown, 'unknown'],
  [TypeFlags.Never, 'never'],
  [TypeFlags.Null, 'null'],
  [TypeFlags.Undefined | TypeFlags.Void, 'undefined'],
  [TypeFlags.String, 'string'],
  // An enum with a computed member takes any number.
  [TypeFlags.Number | TypeFlags.Enum, 'number'],
  [TypeFlags.Boolean, 'boolean'],
  [TypeFlags.BigInt, 'bigint'],
] as const;

/**
 * The graph node of a string literal type, read from syntax. Unions hold many, so this saves many
 * requests to the checker.
 */
export function literalAt({ kind, literal }: Syntax): TypeNode | undefined {
  const isText = kind === SyntaxKind.LiteralType && literal!.kind === SyntaxKind.StringLiteral;
  return isText ? { kind: 'literal', value: literal!.text! } : undefined;
}

/** The node of a type that holds no other; undefined for any other type. */
export function* primitiveOf(type: Type): Asking<TypeNode | undefined> {
  const { flags } = type;
  if (type.isErrorType()) return { kind: 'opaque', reason: 'unresolved', name: '' };
  if (flags & TypeFlags.Union && !(flags & TypeFlags.Boolean)) return undefined;
  for (const [mask, kind] of KINDS) if (flags & mask) return { kind };
  if (type.isLiteralType()) {
    const { value } = type satisfies LiteralType;
    return typeof value === 'bigint'
      ? { kind: 'literal', value: String(value), bigint: true }
      : { kind: 'literal', value };
  }
  if (flags & (TypeFlags.ESSymbol | TypeFlags.UniqueESSymbol))
    return { kind: 'opaque', reason: 'symbol', name: 'symbol' };
  if (flags & TypeFlags.NonPrimitive) {
    const index = [{ key: { kind: 'string' }, value: { kind: 'unknown' } } as const];
    return {
      kind: 'union',
      members: [
        { kind: 'object', fields: [], index },
        { kind: 'array', item: { kind: 'unknown' } },
      ],
    };
  }
  if (flags & (TypeFlags.TemplateLiteral | TypeFlags.StringMapping))
    return { kind: 'string', templates: yield* templatesOf(type) };
  return undefined;
}

function* templatesOf(type: Type): Asking<Template[]> {
  if (type.isTemplateLiteralType()) {
    const holes: Template['holes'] = [];
    for (const hole of yield* (type satisfies TemplateLiteralType).getTypes.gen())
      holes.push(yield* holeOf(hole));
    return [{ texts: [...type.texts], holes }];
  }
  if (!type.isStringMappingType()) return [];
  const inner = yield* templatesOf(yield* (type satisfies StringMappingType).getTarget.gen());
  // Of nested mappings such as `Uppercase<Lowercase<T>>`, only the outermost can be checked on a
  // value.
  const isMapping = ({ holes }: Template): boolean => /^[A-Z]/.test(holes[0]!);
  return [
    { texts: ['', ''], holes: [yield* holeOf(type)] },
    ...inner.filter((each) => !isMapping(each)),
  ];
}

function* holeOf(type: Type): Asking<Template['holes'][0]> {
  if (type.isIntersectionType()) {
    const parts = yield* type.getTypes.gen();
    return yield* holeOf(parts.find((part) => !part.isObjectType()) ?? parts[0]!);
  }
  if (type.isTemplateLiteralType()) return yield* holeOf((yield* type.getTypes.gen())[0]!);
  if (type.isStringMappingType())
    return (yield* type.getSymbol.gen())!.name as Template['holes'][0];
  if (type.flags & TypeFlags.Number) return 'number';
  return type.flags & TypeFlags.BigInt ? 'bigint' : 'string';
}
