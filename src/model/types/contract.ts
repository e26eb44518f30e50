import type { OpaqueNode, TypeGraph, TypeNode } from './graph.js';
import type { RawBody } from './raw-body.js';
import type { TypeAnswer, TypeRequest } from './request.js';
import type { ValueType } from './value-type.js';
import { alternativesOf } from './walk.js';

export const UNKNOWN_FIELDS = ['strip', 'reject', 'keep'] as const;

/** What becomes of a field that a type does not declare. */
export type UnknownFields = (typeof UNKNOWN_FIELDS)[number];

/** What is known of a parameter before its type is read in full. */
export interface ParameterSignature {
  request: TypeRequest;
  /** For messages: `Users.create` and `body`. */
  action: string;
  name: string;
  /** It has a `?` or a default value, or its route may leave it out. */
  optional: boolean;
  /**
   * The type as far as its syntax tells, such as `number[]`. It is used where the full type cannot
   * be checked.
   */
  plain: { type?: ValueType; optional: boolean };
  /** It gets a part of the request by its name alone, as `body` does, with no `@from…` tag. */
  byName?: true;
  /** A schema checks it, so its type is read only to see whether it has files. */
  onlyForFiles?: true;
  /** What its type has turned out to be, once that is read. */
  answer?: TypeAnswer;
}

/** How a value from a request is converted and validated for the type of its parameter. */
export interface Contract {
  /** The conversion for a plain type. It is `unknown` where there is a `validator`. */
  type: ValueType;
  /** Its type in full, unless that cannot be checked or a schema takes its place. Its named types are in `signature.answer`. */
  declared?: TypeNode;
  /** It is checked against `declared`. A `lenient` one also converts single JSON values, and fills in no default. */
  validator?: { unknownFields: UnknownFields; lenient: boolean };
  /** It is a body with a `File` in it, which comes as multipart/form-data. */
  hasFiles?: boolean;
  /** It is the whole body as it was sent, as for `body: Buffer`. */
  raw?: RawBody;
  /** Where this is set, the fields above are filled in from it after the routes are built. */
  signature?: ParameterSignature;
}

/** Whether a package chose the class: its own, or the platform's under an alias, as with Prisma's `Bytes`. */
export function isFromPackage({ reason, package: name, place }: OpaqueNode): boolean {
  return name !== undefined || (reason === 'instance' && !!place?.file.includes('node_modules/'));
}

/** Whether each value of a type needs an instance of a package's class, as those of `Decimal[]` do. */
function isForeign(
  type: TypeNode,
  graph: Pick<TypeGraph, 'get'>,
  around: TypeNode[] = [],
): boolean {
  const inner = (each: TypeNode): boolean => isForeign(each, graph, [...around, type]);
  const alternatives =
    around.includes(type) || around.length > 3 ? [] : alternativesOf(type, graph);
  return (
    alternatives.length > 0 &&
    alternatives.every((node) => {
      if (node.kind === 'array') return inner(node.item);
      if (node.kind === 'tuple') return node.items.slice(0, node.required).some(inner);
      if (node.kind === 'object')
        return node.fields.some((field) => !field.optional && inner(field.type));
      return node.kind === 'opaque' && isFromPackage(node);
    })
  );
}

/**
 * The members of a union that a request can hold. A package's class beside other members, as in an
 * ORM's `Decimal | number | string` or `Decimal[] | number[]`, is merely never sent.
 */
export function sendableMembers(
  members: readonly TypeNode[],
  graph: Pick<TypeGraph, 'get'>,
): readonly TypeNode[] {
  const kept = members.filter(
    (member) => alternativesOf(member, graph).length > 0 && !isForeign(member, graph),
  );
  const holdsValue = kept.some((member) =>
    alternativesOf(member, graph).some(({ kind }) => kind !== 'null' && kind !== 'undefined'),
  );
  return holdsValue ? kept : members;
}
