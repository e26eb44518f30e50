import {
  SymbolFlags,
  TypeFlags,
  type Signature,
  type Symbol as TypeSymbol,
  type Type,
} from 'native-typescript/sync';
import type { Field, TypeNode } from '../../../model/types/graph.js';
import { unionOf } from '../../../model/types/union.js';
import type { Asking } from './declarations.js';
import { derivationOf, isChanged, partsOf, type Derivation } from './derived-types.js';
import type { TypePosition } from './named-types.js';
import { builtInOf, readFields } from './object-types.js';
import type { Reading } from './reading.js';

/** The columns that the base classes of ORMs declare, among properties that are no data. */
const KEYS = /^_?id$/;
const TIMESTAMPS = /^(?:created|updated|deleted)At$/;

/** Mongoose's types require it, but no subdocument has one, and no document that is not saved. */
const VERSION_KEY = '__v';

/** The overload of a type's `toJSON` that a call without arguments gets. */
export function* toJsonOf(type: Type, { declarations }: Reading): Asking<Signature | undefined> {
  const property = (yield* type.getProperties.gen()).find(({ name }) => name === 'toJSON');
  if (!property) return undefined;
  const method = yield* declarations.checker.getTypeOfSymbol.gen(property);
  const overloads = yield* (yield* method.getNonNullableType.gen()).getCallSignatures.gen();
  for (const overload of overloads.length > 1 ? overloads : []) {
    // Mongoose has overloads for one kind of `this` alone, whose results are type parameters.
    if (overload.thisParameter) continue;
    const [first] = yield* overload.getParameters.gen();
    const given = first && declarations.of(first)[0];
    if (!given || (given.questionToken ?? given.initializer ?? given.dotDotDotToken))
      return overload;
  }
  return overloads[0];
}

/**
 * Reads what JSON carries of a type with `toJSON`: the method's return type, as far as the type
 * itself still declares it. It is `unknown` where the fields cannot be told.
 */
export function* readJsonForm(
  type: Type,
  toJson: Signature,
  site: TypePosition,
  reading: Reading,
): Asking<TypeNode> {
  const { checker } = reading.declarations;
  const derivation = yield* derivationOf(type, reading);
  let returned = yield* toJson.getReturnType.gen();
  if (returned.isTypeParameter())
    returned = (yield* checker.getBaseConstraintOfType.gen(returned)) ?? returned;

  if (yield* saysNothing(returned)) return yield* readOwnFields(type, derivation, site, reading);

  const members: (TypeNode | Type)[] = [];
  for (const part of yield* partsOf(returned))
    members.push((yield* readAdjusted(part, type, derivation, site, reading)) ?? part);
  if (members.every((member) => !('kind' in member)))
    return yield* reading.read(returned, undefined, site);
  const nodes: TypeNode[] = [];
  for (const member of members)
    nodes.push('kind' in member ? member : yield* reading.read(member, undefined, site));
  return unionOf(nodes);
}

/**
 * Reads the fields that a type declares itself, where its `toJSON` says nothing. They describe a
 * derived type such as `Omit<User, 'hash'>`, and a model that leaves `toJSON` to its package.
 */
function* readOwnFields(
  type: Type,
  { sources, isUntraced }: Derivation,
  site: TypePosition,
  reading: Reading,
): Asking<TypeNode> {
  const properties = yield* type.getProperties.gen();
  const isOwn = (each: TypeSymbol): boolean => reading.declarations.originOf(each) === 'project';
  const own = properties.filter(isOwn);
  if (sources.length === 0 && !isUntraced && own.some(({ name }) => name === 'toJSON'))
    return { kind: 'unknown' };
  const declared = yield* readFields(own, site, reading);
  if (declared.every((field) => field.type.kind === 'opaque' && field.type.reason === 'function'))
    return { kind: 'unknown' };
  const inherited = properties.filter(
    (each) => !isOwn(each) && (KEYS.test(each.name) || TIMESTAMPS.test(each.name)),
  );
  // A model's getter may be a virtual column, which toJSON returns.
  const fields = [...(yield* readFields(inherited, site, reading)), ...declared].map(
    ({ accessor, ...field }): Field => (accessor ? { ...field, optional: true } : field),
  );
  return { kind: 'object', fields };
}

/** Whether a type is `any`, `object`, `Record<string, unknown>` or the like. */
function* saysNothing(type: Type): Asking<boolean> {
  const open = TypeFlags.Any | TypeFlags.Unknown;
  if (type.isErrorType()) return false;
  if (type.flags & (open | TypeFlags.NonPrimitive | TypeFlags.TypeParameter)) return true;
  if (!type.isObjectType() && !type.isIntersectionType()) return false;
  // Mongoose 8 adds these two to `any`.
  const names = (yield* type.getProperties.gen()).map(({ name }) => name);
  const isBare =
    names.includes(VERSION_KEY) && names.every((name) => name === VERSION_KEY || name === '_id');
  if (names.length > 0 && !isBare) return false;
  return (yield* type.getIndexInfos.gen()).every(({ valueType }) => valueType.flags & open);
}

/**
 * Reads an object that `toJSON` returns, with the fields that `holder` removes, changes or adds.
 * Undefined where there are none, so that the type is read as any other and keeps its name.
 */
function* readAdjusted(
  returned: Type,
  holder: Type,
  derivation: Derivation,
  site: TypePosition,
  reading: Reading,
): Asking<TypeNode | undefined> {
  const isObject =
    (returned.isObjectType() || returned.isIntersectionType()) &&
    !(yield* builtInOf(returned, reading)) &&
    !(yield* reading.declarations.checker.isArrayLikeType.gen(returned));
  if (!isObject) return undefined;

  const own = new Map((yield* holder.getProperties.gen()).map((each) => [each.name, each]));
  const listed = yield* returned.getProperties.gen();
  const kept = new Map<string, TypeSymbol>();
  // Whether toJSON returns these depends on the query, or on the model's options.
  const further = new Map<string, TypeSymbol>();
  for (const property of listed) {
    const { name } = property;
    const current = (yield* isChanged(name, own.get(name), derivation, reading))
      ? own.get(name)
      : property;
    // JSON.stringify does not call the toJSON of what a toJSON has returned.
    if (current && name !== 'toJSON') (name === VERSION_KEY ? further : kept).set(name, current);
  }
  for (const [name, property] of own) {
    if (kept.has(name) || further.has(name) || property.flags & SymbolFlags.Method) continue;
    const isDeclared =
      derivation.added.has(name) ||
      (derivation.isModel && (yield* isUnlistedColumn(property, reading)));
    if (isDeclared) further.set(name, property);
  }
  if (further.size === 0 && listed.every((each) => kept.get(each.name) === each)) return undefined;

  const fields = yield* readFields([...kept.values()], site, reading);
  for (const field of yield* readFields([...further.values()], site, reading))
    fields.push({ ...field, optional: true });
  return { kind: 'object', fields };
}

/**
 * Whether a model's `toJSON` returns a property though its return type lacks it: a timestamp, or an
 * association that a query has included, such as Sequelize's `posts?: NonAttribute<Post[]>`.
 */
function* isUnlistedColumn(property: TypeSymbol, reading: Reading): Asking<boolean> {
  const { declarations } = reading;
  if (declarations.originOf(property) !== 'project') return false;
  if (TIMESTAMPS.test(property.name)) return true;
  for (const part of yield* partsOf(yield* declarations.checker.getTypeOfSymbol.gen(property))) {
    const item = (yield* part.getNumberIndexType.gen()) ?? part;
    if ((yield* derivationOf(item, reading)).isModel) return true;
  }
  return false;
}
