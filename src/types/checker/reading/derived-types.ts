import { SymbolFlags, type Symbol as TypeSymbol, type Type } from 'native-typescript/sync';
import type { Asking } from './declarations.js';
import type { Reading } from './reading.js';
import { NO_BINDINGS } from './written-forms.js';

/**
 * How a type with `toJSON` was made from its class. `Omit<User, 'hash'>` keeps the method, and with
 * it a return type that still has the hash.
 */
export interface Derivation {
  /** What each mapped type on the way was made from: `User`. */
  sources: Type[];
  /** The keys that an `Omit` names. It may name one that only the return type of `toJSON` has. */
  omitted: Set<string>;
  /** The keys that an intersection adds. */
  added: Set<string>;
  /** A mapped type on the way has a source that cannot be found. */
  isUntraced: boolean;
  /** The class, or one that it extends, has a `toJSON` from a package. */
  isModel: boolean;
}

export function* partsOf(type: Type): Asking<readonly Type[]> {
  return type.isUnionType() ? yield* type.getTypes.gen() : [type];
}

export function* derivationOf(type: Type, reading: Reading): Asking<Derivation> {
  const found: Derivation = {
    sources: [],
    omitted: new Set(),
    added: new Set(),
    isUntraced: false,
    isModel: false,
  };
  const types = new Set([type]);
  for (const each of types) {
    const method = yield* each.getProperty.gen('toJSON');
    if (!method) continue;
    found.isModel ||= reading.declarations.originOf(method) === 'package';
    if (each.isIntersectionType()) {
      for (const part of yield* each.getTypes.gen()) {
        if (yield* part.getProperty.gen('toJSON')) types.add(part);
        else for (const { name } of yield* part.getProperties.gen()) found.added.add(name);
      }
    } else if (each.isMappedType()) {
      for (const key of yield* keysOmittedBy(each, reading)) found.omitted.add(key);
      const source = yield* sourceOf(yield* each.getTemplateType.gen());
      if (source) found.sources.push(source);
      if (source) types.add(source);
      else found.isUntraced = true;
    } else {
      const declared = each.isTypeReference() ? yield* each.getTarget.gen() : each;
      if (declared.isClassOrInterface())
        for (const base of (yield* declared.getBaseTypes.gen()) ?? []) types.add(base);
    }
  }
  return found;
}

/** The `T` in the template of a mapped type, such as `T[K]` or `T[K] extends Date ? string : T[K]`. */
function* sourceOf(template: Type): Asking<Type | undefined> {
  for (const part of yield* partsOf(template)) {
    if (part.isIndexedAccessType()) return yield* part.getObjectType.gen();
    if (part.isConditionalType()) return yield* sourceOf(yield* part.getCheckType.gen());
  }
  return undefined;
}

/** The keys in `Omit<T, Keys>`, also where the project has given that a name. */
function* keysOmittedBy(type: Type, { declarations, forms }: Reading): Asking<string[]> {
  const alias = yield* type.getAliasSymbol.gen();
  const written = alias && declarations.of(alias)[0]?.type;
  const node = written?.typeName?.text === 'Omit' ? written.typeArguments?.[1] : undefined;
  let keys = node && (yield* forms.typeOf({ node, bindings: NO_BINDINGS }));
  if (alias?.name === 'Omit') [, keys] = yield* type.getAliasTypeArguments.gen();
  const parts = keys ? yield* partsOf(keys) : [];
  return parts.flatMap((key) => (key.isLiteralType() ? String(key.value) : []));
}

/** Whether a derived type has removed the property `name`, or has given it another type. */
export function* isChanged(
  name: string,
  own: TypeSymbol | undefined,
  { sources, omitted, isUntraced }: Derivation,
  { declarations: { checker } }: Reading,
): Asking<boolean> {
  if (isUntraced || omitted.has(name)) return true;
  for (const source of sources) {
    const original = yield* source.getProperty.gen(name);
    if (!original) continue;
    if (!own || (own.flags ^ original.flags) & SymbolFlags.Optional) return true;
    const [before, after] = yield* checker.getTypeOfSymbol.gen([original, own]);
    if (before !== after) return true;
  }
  return false;
}
