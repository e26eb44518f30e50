import { SyntaxKind, type Node } from 'native-typescript/ast';
import {
  all,
  CheckFlags,
  ElementFlags,
  SignatureKind,
  SymbolFlags,
  type Symbol as TypeSymbol,
  type TupleTypeReference,
  type Type,
} from 'native-typescript/sync';
import type { Field, ObjectNode, TupleNode, TypeNode } from '../../../model/types/graph.js';
import { fieldOf, withoutUndefined } from '../../../model/types/union.js';
import { readClassField } from './class-fields.js';
import { packageOf, type Asking, type Syntax } from './declarations.js';
import type { TypePosition } from './named-types.js';
import type { Reading } from './reading.js';
import { readKey } from './record-keys.js';
import { NO_BINDINGS, writtenAt, type Bindings, type Form, type Written } from './written-forms.js';

const HIDDEN = new Set([SyntaxKind.PrivateKeyword, SyntaxKind.ProtectedKeyword]);

/** The classes of the platform that a request can hold, and those that stand for a primitive. */
const BUILT_IN: Record<string, 'date' | 'file' | 'string' | 'number' | 'boolean' | 'bigint'> = {
  Date: 'date',
  File: 'file',
  Blob: 'file',
  String: 'string',
  Number: 'number',
  Boolean: 'boolean',
  BigInt: 'bigint',
};

export function* builtInOf(type: Type, { declarations }: Reading): Asking<TypeNode | undefined> {
  const symbol = type.isObjectType() ? yield* type.getSymbol.gen() : undefined;
  const isPlatform =
    // zod declares a `File` of its own, which is the platform's at run time.
    symbol?.declarations.some(
      ({ path }) =>
        packageOf(path) === 'node' || (symbol.name === 'File' && packageOf(path) === 'zod'),
    ) === true ||
    (symbol && declarations.originOf(symbol) === 'language');
  if (!symbol || !isPlatform) return undefined;
  if (symbol.name === 'Object') return { kind: 'object', fields: [] };
  return Object.hasOwn(BUILT_IN, symbol.name) ? { kind: BUILT_IN[symbol.name]! } : undefined;
}

export function* isArray(type: Type, { declarations }: Reading): Asking<boolean> {
  const symbol = yield* type.getSymbol.gen();
  return (
    !!symbol &&
    /^(?:Readonly)?Array$/.test(symbol.name) &&
    declarations.originOf(symbol) === 'language'
  );
}

/** The type arguments of a class or an interface, without the one that stands for `this`. */
export function* argumentsOf(type: Type, { declarations }: Reading): Asking<readonly Type[]> {
  if (!type.isTypeReference()) return [];
  const parameters = yield* (yield* type.getTarget.gen()).getTypeParameters.gen();
  if (parameters.length === 0) return [];
  return (yield* declarations.checker.getTypeArguments.gen(type)).slice(0, parameters.length);
}

export function* readTuple(
  type: TupleTypeReference,
  form: Form | undefined,
  site: TypePosition,
  reading: Reading,
): Asking<TupleNode> {
  const { elementFlags } = yield* type.getTarget.gen();
  const args = yield* reading.declarations.checker.getTypeArguments.gen(type);
  const members =
    form?.kind === 'tuple' && form.members.length === elementFlags.length ? form.members : [];
  const node: TupleNode = { kind: 'tuple', items: [], required: 0 };
  for (const [index, flags] of elementFlags.entries()) {
    let written = members[index];
    if (written && flags & ElementFlags.Variable) {
      const { node: rest, bindings } = written;
      const [, list] = yield* reading.forms.open({
        node: rest.kind === SyntaxKind.RestType ? rest.type! : rest,
        bindings,
      });
      written = list.kind === 'array' ? list.inner : undefined;
    }
    const item = yield* reading.read(args[index]!, written, site);
    if (flags & ElementFlags.Variable) node.rest = item;
    else if (node.rest) (node.tail ??= []).push(item);
    else node.items.push(flags & ElementFlags.Optional ? withoutUndefined(item) : item);
    if (flags & ElementFlags.Required && !node.rest) node.required++;
  }
  return node;
}

/** Reads the fields and index signatures of an object type. `declared` are its own declarations. */
export function* readObject(
  type: Type,
  [written, form]: [Written?, Form?],
  { declared, outer }: { declared: readonly Syntax[]; outer: Bindings },
  site: TypePosition,
  reading: Reading,
): Asking<TypeNode> {
  const { declarations, forms, named } = reading;
  const { checker } = declarations;
  const [everything, indexes, calls, constructs] = yield* all(
    type.getProperties.gen(),
    type.getIndexInfos.gen(),
    checker.getSignaturesOfType.gen(type, SignatureKind.Call),
    checker.getSignaturesOfType.gen(type, SignatureKind.Construct),
  );
  if (calls.length + constructs.length > 0)
    return { kind: 'opaque', reason: 'function', name: 'function', place: named.placeOf(site) };
  // An interface that extends Array.
  if (
    everything.some(({ name }) => name === 'concat') &&
    (yield* checker.isArrayLikeType.gen(type))
  )
    return {
      kind: 'array',
      item: yield* reading.read((yield* type.getNumberIndexType.gen())!, undefined, site),
    };

  const { bindings, missing } = yield* forms.surroundings(
    written ? [written] : [],
    declared,
    written?.bindings ?? outer,
  );
  if (missing) return missing;

  const values = form?.kind === 'record' ? form.inner : undefined;
  const fields = yield* readFields(everything, site, reading, values, bindings);
  const node: ObjectNode = { kind: 'object', fields };
  const record = indexes.length > 0 ? yield* forms.recordIn(form) : undefined;
  for (const { keyType, valueType, declaration: handle } of indexes) {
    const declaration = handle && (handle.resolve() as Node as Syntax | undefined);
    const keys = writtenAt(declaration?.parameters?.[0]?.type, bindings) ?? record?.key;
    const key = yield* readKey(keyType, keys, site, reading);
    if (key.kind === 'opaque') continue;
    const value = declaration?.type
      ? yield* reading.readDeclared(valueType, declaration, bindings, site)
      : yield* reading.read(valueType, record?.inner, site);
    (node.index ??= []).push({ key, value: withoutUndefined(value) });
  }
  return node;
}

/** Symbols and #names are no part of JSON. A brand is often one. */
export function hasTextKey({ escapedName }: TypeSymbol): boolean {
  return !/^(?:__|\uFFFD|\xFE)[@#]/.test(escapedName);
}

/** Reads properties as fields. `values` is what is written for all of them, as in a `Record`. */
export function* readFields(
  given: readonly TypeSymbol[],
  site: TypePosition,
  reading: Reading,
  values?: Written,
  bindings = NO_BINDINGS,
): Asking<Field[]> {
  const properties = given.filter(hasTextKey).sort(inSourceOrder);
  const { checker } = reading.declarations;
  const types = properties.length > 0 ? yield* checker.getTypeOfSymbol.gen(properties) : [];
  const fields: Field[] = [];
  for (const [index, property] of properties.entries())
    fields.push(yield* readField(property, types[index]!, values, bindings, site, reading));
  return fields;
}

/**
 * Sorts properties by where they are declared, since the checker's order depends on the order of
 * the program's files.
 */
function inSourceOrder(a: TypeSymbol, b: TypeSymbol): number {
  const [first, second] = [a.declarations[0], b.declarations[0]];
  if (first?.path !== second?.path) return (first?.path ?? '') < (second?.path ?? '') ? -1 : 1;
  return (first?.index ?? 0) - (second?.index ?? 0) || (a.name < b.name ? -1 : 1);
}

function* readField(
  property: TypeSymbol,
  type: Type,
  values: Written | undefined,
  bindings: Bindings,
  outer: TypePosition,
  reading: Reading,
): Asking<Field> {
  const { name, flags, checkFlags } = property;
  const declarations = reading.declarations.of(property);
  const declaration = declarations.find((each) => each.type) ?? declarations[0];
  const site = { ...outer, declaration: declaration ?? outer.declaration };
  const isHidden = declaration?.modifiers?.some(({ kind }) => HIDDEN.has(kind));
  let node: TypeNode;
  if (isHidden || flags & SymbolFlags.Method) {
    const reason = flags & SymbolFlags.Method ? 'function' : 'private';
    node = { kind: 'opaque', reason, name, place: reading.named.placeOf(site) };
  } else if (declaration?.type)
    node = yield* reading.readDeclared(type, declaration, bindings, site);
  else node = yield* reading.read(type, values && writtenAt(values.node, values.bindings), site);

  const field = fieldOf(name, node, (flags & SymbolFlags.Optional) !== 0);
  if (declaration?.parent.kind !== SyntaxKind.ObjectLiteralExpression) {
    if (flags & SymbolFlags.GetAccessor) field.accessor = true;
    else if (declaration?.kind === SyntaxKind.GetAccessor) field.wasAccessor = true;
  }
  // A mapped type keeps a field's comment, but may give it quite another type.
  let isBorrowed = false;
  if (
    checkFlags & CheckFlags.Mapped &&
    declaration?.getSourceFile().text.slice(declaration.pos, declaration.end).includes('@')
  ) {
    const { checker } = reading.declarations;
    const own = yield* checker.getTypeAtLocation.gen(declaration);
    isBorrowed = !(yield* checker.isTypeAssignableTo.gen(
      yield* own.getNonNullableType.gen(),
      type,
    ));
  }
  for (const each of declarations) reading.annotate(field, each, site, isBorrowed ? 'none' : 'all');
  if (declaration && !isBorrowed && node.kind !== 'opaque')
    yield* readClassField(field, declaration, site, reading);
  if (!(checkFlags & CheckFlags.Mapped)) return field;

  if (field.optional) field.isDerived = true;
  const column =
    !declaration && site.declaration && (yield* reading.origins.columnOf(site.declaration, name));
  if (column) reading.annotate(field, column, site, 'notes');
  return field;
}
