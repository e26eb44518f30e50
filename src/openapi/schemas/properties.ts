import { groupBy, isRecord } from '../../base/collections.js';
import type { TypeNode } from '../../model/types/graph.js';
import { unionOf } from '../../model/types/union.js';
import { alternativesOf } from '../../model/types/walk.js';
import { Component, distinct, type Json, type Origin } from './components.js';
import { withNotes, type TypeSchemas } from './type-schema.js';

/** One key of a query, of the headers or of the route's parameters. */
export interface Property {
  name: string;
  required: boolean;
  schema: Json;
}

/** The properties of a union. One is required only where each member requires it. */
function ofAny(members: Property[][]): Property[] {
  return [...groupBy(members.flat(), ({ name }) => name).values()].map((uses) => {
    const schemas = distinct(uses.map(({ schema }) => schema));
    return {
      ...uses[0]!,
      required: uses.length === members.length && uses.every(({ required }) => required),
      schema: schemas.length === 1 ? schemas[0]! : { anyOf: schemas },
    };
  });
}

function ofAll(parts: Property[][]): Property[] {
  return [...groupBy(parts.flat(), ({ name }) => name).values()].map((uses) => ({
    ...uses[0]!,
    required: uses.some(({ required }) => required),
    schema: uses.length === 1 ? uses[0]!.schema : { allOf: uses.map(({ schema }) => schema) },
  }));
}

export function propertiesOfSchema(schema: Json, around: Json[] = []): Property[] {
  if (around.includes(schema)) return [];
  const inner = (list: unknown): Property[][] =>
    [list ?? []]
      .flat()
      .filter((each): each is Json => isRecord(each) && each.type !== 'null')
      .map((each) => propertiesOfSchema(each, [...around, schema]));
  const required = [schema.required].flat();
  const own = Object.entries(isRecord(schema.properties) ? schema.properties : {}).map(
    ([name, given]): Property => {
      const value = isRecord(given) ? { ...given } : {};
      return { name, required: required.includes(name), schema: value };
    },
  );
  return ofAll([
    own,
    ...inner(schema.$ref instanceof Component ? schema.$ref.schema : undefined),
    ...inner(schema.allOf),
    ofAny(inner(schema.anyOf)),
    ofAny(inner(schema.oneOf)),
  ]);
}

/** The schema of one value that is sent as text, which has no null, and whose digits need no quotes. */
export function textSchema(type: TypeNode, schemas: TypeSchemas, origin: Origin): Json {
  const present = (members: TypeNode[]): TypeNode =>
    unionOf(members.filter(({ kind }) => kind !== 'null' && kind !== 'undefined'));
  const node =
    type.kind === 'union'
      ? { ...present(type.members), ...(type.constraints && { constraints: type.constraints }) }
      : type;
  const schema = node.kind === 'unknown' ? { type: 'string' } : schemas.of(node, origin);
  if (node.kind === 'bigint') Object.assign(schema, { type: 'integer', pattern: undefined });
  return schema;
}

export function propertiesOfType(type: TypeNode, schemas: TypeSchemas, origin: Origin): Property[] {
  const objects = alternativesOf(type, schemas.use.graph).filter((each) => each.kind === 'object');
  return ofAny(
    objects.map(({ fields }) =>
      fields
        .filter((field) => field.type.kind !== 'never')
        .map((field) => {
          const { name } = field;
          const own = { ...origin, id: `${origin.id}/${name}` };
          const schema = textSchema(field.type, schemas, own);
          const required = schemas.isRequired(field);
          return { name, required, schema: withNotes(schema, field) };
        }),
    ),
  );
}

/** Whether a value may be an object, which a query carries in brackets, as in `filter[name]`. */
export function isNested(schema: unknown, seen = new Set<unknown>()): boolean {
  if (!isRecord(schema) || seen.has(schema)) return false;
  seen.add(schema);
  const { type, $ref, anyOf, oneOf, allOf } = schema;
  const members = [$ref instanceof Component && $ref.schema, anyOf, oneOf, allOf].flat();
  return [type].flat().includes('object') || members.some((member) => isNested(member, seen));
}
