import type { Sources } from '../../model/source.js';
import type { TypeSyntax } from '../../model/types/syntax.js';
import { parseWrittenType } from '../../scanner/parsing/parse.js';
import { findType } from './type-names.js';

const PRIMITIVE = /^(?:string|number|boolean|bigint|null|undefined)$/;

/**
 * Whether a result type shows, without the checker, that its value is mere data: a primitive, an array,
 * or an object with no method. What its fields hold does not matter. A promise counts as its value.
 */
export function isDataType(
  written: string,
  file: string,
  sources: Pick<Sources, 'read' | 'resolve'>,
): boolean {
  const isData = (syntax: TypeSyntax, home: string, hidden: string[], depth: number): boolean => {
    const inner = (each: TypeSyntax): boolean => isData(each, home, hidden, depth + 1);
    const named = (name: string, [first]: TypeSyntax[]): boolean => {
      const found = hidden.includes(name) ? undefined : findType(sources, home, name);
      if (typeof found === 'object') {
        const { type, parameters = [], isRough } = found.declaration;
        return !isRough && isData(type, found.file, parameters, depth + 1);
      }
      if (found === undefined || first === undefined) return false;
      if (/^(?:Promise|Partial|Readonly|Required|Pick|Omit)$/.test(name)) return inner(first);
      return /^(?:Array|ReadonlyArray|Record)$/.test(name);
    };
    if (depth > 8) return false;
    if (typeof syntax === 'string') return PRIMITIVE.test(syntax) || named(syntax, []);
    switch (syntax.kind) {
      case 'generic':
        return named(syntax.name, syntax.args);
      case 'union':
      case 'intersection':
        return syntax.members.every(inner);
      case 'object':
        // The empty type `{}` also accepts values that are not data.
        return syntax.parents?.length ? syntax.parents.every(inner) : syntax.fields.length > 0;
      default:
        return syntax.kind !== 'field' && syntax.kind !== 'other';
    }
  };
  return (
    /^(?:void|Promise<void>)$/.test(written) ||
    isData(parseWrittenType(written), file, sources.read(file).typeParameters ?? [], 0)
  );
}
