import { TypeFlags, type IntersectionType, type Type } from 'native-typescript/sync';
import type { TypeNode } from '../../../model/types/graph.js';
import type { Asking } from './declarations.js';
import type { TypePosition } from './named-types.js';
import { builtInOf, hasTextKey } from './object-types.js';
import type { Reading } from './reading.js';
import { primitiveOf } from './primitives.js';
import type { Form, Written } from './written-forms.js';

/**
 * Reads a branded primitive, date or array as its base type: `string & { __brand: 'Id' }` is a
 * string at run time. Undefined for an intersection of plain objects.
 */
export function* unbranded(
  type: IntersectionType,
  form: Form | undefined,
  site: TypePosition,
  reading: Reading,
): Asking<TypeNode | undefined> {
  const { declarations, forms } = reading;
  const values: Type[] = [];
  for (const part of yield* type.getTypes.gen()) {
    const isValue = part.isObjectType()
      ? ((yield* builtInOf(part, reading))?.kind.match(/date|file/) ??
        (yield* declarations.checker.isArrayLikeType.gen(part)))
      : !(part.flags & (TypeFlags.NonPrimitive | TypeFlags.TypeParameter));
    if (isValue) values.push(part);
  }
  const base = values.find((part) => part.isTupleType() || part.isLiteralType()) ?? values[0];
  if (!base) {
    const object = yield* brandedInstanceIn(type);
    return object && (yield* reading.read(object, undefined, site));
  }

  let guide: Written | undefined;
  for (const member of form?.kind === 'intersection' && values.length === 1 ? form.members : []) {
    const [written] = yield* forms.open(member);
    if ((yield* forms.typeOf(written)) === base) guide ??= written;
  }
  const node = yield* reading.read(base, guide, site);
  // `T[] & { 0: T }` is a list that is not empty.
  if (node.kind === 'array' && (yield* type.getProperty.gen('0')))
    node.constraints = { minItems: 1 };
  for (const other of values) {
    const more = other === base ? undefined : yield* primitiveOf(other);
    if (node.kind === 'string' && more?.kind === 'string' && more.templates)
      node.templates = [...(node.templates ?? []), ...more.templates];
  }
  return node;
}

/** The `User` in `User & { [brand]?: true }`, where `User` has `toJSON`. */
function* brandedInstanceIn(type: IntersectionType): Asking<Type | undefined> {
  if (!(yield* type.getProperty.gen('toJSON'))) return undefined;
  const parts: Type[] = [];
  for (const part of yield* type.getTypes.gen())
    if ((yield* part.getProperties.gen()).some(hasTextKey)) parts.push(part);
  return parts.length === 1 ? parts[0] : undefined;
}
