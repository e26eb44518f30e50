import type { Sources } from '../../model/source.js';
import type { TypeNode } from '../../model/types/graph.js';
import type { TypeSyntax } from '../../model/types/syntax.js';
import { valueTypeOf, type ValueType } from '../../model/types/value-type.js';
import { parseWrittenType } from '../../scanner/parsing/parse.js';
import { findType, isKeyword, primitiveNamed } from './type-names.js';

export interface PlainType {
  /**
   * How to parse the value from a URL or a header. Absent unless it is a primitive, a union of
   * literals, or an array of those.
   */
  type?: ValueType;
  /** Like `type`, for a value in a JSON body, where `string | number` cannot be treated as a string. */
  inJson?: ValueType;
  /** It takes `null` or `undefined`. */
  optional: boolean;
}

const NOT_PLAIN: TypeNode = { kind: 'object', fields: [] };

/** Whether a type starts with a primitive. A parameter of such a type cannot be meant for a framework's request or response. */
export function isPlainType(written = ''): boolean {
  return /^(?:readonly\s+)?(?:string|number|boolean|bigint)\b/.test(written);
}

/**
 * Classifies a type annotation while routes are built, to tell a simple value such as `number` from
 * a model such as `User`. It follows aliases, but never enters an object or asks the checker. The
 * full type is read afterwards.
 */
export function plainTypeOf(
  written: string,
  file: string,
  sources: Pick<Sources, 'read' | 'resolve'>,
): PlainType {
  const choicesOf = (syntax: TypeSyntax, home: string, depth: number): TypeNode[] => {
    const inner = (each: TypeSyntax): TypeNode[] => choicesOf(each, home, depth + 1);
    const listOf = (item: TypeSyntax): TypeNode[] => [
      { kind: 'array', item: { kind: 'union', members: inner(item) } },
    ];
    const named = (name: string, isList: boolean): TypeNode[] => {
      const found = isKeyword(name) ? undefined : findType(sources, home, name, isList);
      if (typeof found === 'object' && !found.declaration.parameters)
        return choicesOf(found.declaration.type, found.file, depth + 1);
      const kind = primitiveNamed(name);
      return [kind ? { kind } : NOT_PLAIN];
    };
    if (depth > 16) return [NOT_PLAIN];
    if (syntax === 'null' || syntax === 'undefined') return [{ kind: syntax }];
    if (typeof syntax === 'string') return named(syntax, false);
    switch (syntax.kind) {
      case 'literal':
        return [syntax];
      case 'items':
        return named(syntax.of, true);
      case 'union':
        return syntax.members.flatMap(inner);
      case 'intersection':
        // Of a branded type, string & { … }, only the first part exists at run time.
        return inner(syntax.members[0]!);
      case 'array':
        return listOf(syntax.item);
      case 'generic':
        return /^(?:Readonly)?Array$/.test(syntax.name) ? listOf(syntax.args[0]!) : [NOT_PLAIN];
      default:
        return [NOT_PLAIN];
    }
  };
  const members = choicesOf(parseWrittenType(written), file, 0);
  const typeOf = (isText: boolean): ValueType | undefined =>
    valueTypeOf({ kind: 'union', members }, new Map(), isText);
  return {
    type: typeOf(true),
    inJson: typeOf(false),
    optional: members.some(({ kind }) => kind === 'null' || kind === 'undefined'),
  };
}
