import { isRecord } from '../../base/collections.js';
import { Component, type Json } from './components.js';

/** The keywords that only annotate a schema. */
const NOTES = new Set(['description', 'title', 'default', 'examples', 'deprecated']);

/** The keywords that a schema has besides its notes. */
function rulesOf(schema: Json): string[] {
  return Object.keys(schema).filter((key) => schema[key] !== undefined && !NOTES.has(key));
}

/** The members of a union, with references followed and inner unions flattened. */
function membersOf(schema: unknown, seen = new Set<unknown>()): Json[] {
  if (!isRecord(schema) || seen.has(schema)) return [];
  seen.add(schema);
  if (rulesOf(schema).length !== 1) return [schema];
  if (schema.$ref instanceof Component) return membersOf(schema.$ref.schema, seen);
  return Array.isArray(schema.anyOf)
    ? schema.anyOf.flatMap((member) => membersOf(member, seen))
    : [schema];
}

function hasType({ type }: Json, name: string): boolean {
  return [type].flat().includes(name);
}

/**
 * Whether a schema spells out every JSON value, with or without null: any string, number or boolean,
 * and arrays and objects of the same. `around` holds the schemas that are being asked about already.
 */
function spellsJson(schema: unknown, around = new Set<unknown>()): boolean {
  if (around.has(schema)) return true;
  around.add(schema);
  const members = membersOf(schema);
  const has = (type: string, inner?: string): boolean =>
    members.some(
      (member) =>
        hasType(member, type) &&
        rulesOf(member).every(
          (key) =>
            key === 'type' ||
            key === inner ||
            (key === 'propertyNames' && JSON.stringify(member[key]) === '{"type":"string"}'),
        ) &&
        (inner === undefined || spellsJson(member[inner], around)),
    );
  return (
    members.some((member) => rulesOf(member).length === 0) ||
    (has('string') &&
      has('number') &&
      has('boolean') &&
      has('array', 'items') &&
      has('object', 'additionalProperties'))
  );
}

/**
 * Rewrites each component that spells out every JSON value, such as Prisma's `JsonValue`, as any
 * value. The type that openapi-typescript makes of the recursive form does not compile.
 */
export function simplifyAnyJson(components: Iterable<Component>): void {
  const found = [...components]
    .filter(({ schema }) => schema.anyOf !== undefined && spellsJson(schema))
    .map((component) => {
      const takesNull = membersOf(component.schema).some(
        (member) => hasType(member, 'null') || rulesOf(member).length === 0,
      );
      return { component, takesNull };
    });
  for (const { component, takesNull } of found) {
    const notes = Object.entries(component.schema).filter(([key]) => NOTES.has(key));
    component.schema = {
      ...(!takesNull && { not: { type: 'null' } }),
      ...Object.fromEntries(notes),
    };
  }
}
