import type { Type } from 'native-typescript/sync';
import type { TypeNode } from '../../../model/types/graph.js';
import type { Asking } from './declarations.js';
import { isInstance, readInstance } from './instances.js';
import type { TypePosition } from './named-types.js';
import { isArray, readObject, readTuple } from './object-types.js';
import type { Reading } from './reading.js';
import { NO_BINDINGS, writtenAt, type Form, type Written } from './written-forms.js';

/** Reads the contents of an array, a tuple or an object type. A recursive one is given a name. */
export function* readStructure(
  type: Type,
  opened: [Written?, Form?],
  outer: TypePosition,
  reading: Reading,
  from: Parameters<typeof readObject>[2] = { declared: [], outer: NO_BINDINGS },
): Asking<TypeNode> {
  const { owner } = outer;
  const around = owner.open.get(type);
  const known = around ? (around.id ??= reading.named.hoist(around.site)) : owner.hoisted.get(type);
  if (known !== undefined) return { kind: 'ref', id: known };

  const { checker } = reading.declarations;
  const [, form] = opened;
  const entry = { site: outer, id: outer.isWhole && owner.type === type ? owner.id : undefined };
  const site = { ...outer, isWhole: false };
  owner.open.set(type, entry);
  let node: TypeNode;
  if (type.isTupleType()) node = yield* readTuple(type, form, site, reading);
  else if (type.isTypeReference() && (yield* isArray(type, reading))) {
    const [item] = yield* checker.getTypeArguments.gen(type);
    node = {
      kind: 'array',
      item: yield* reading.read(
        item!,
        form?.kind === 'array' ? writtenAt(form.inner.node, form.inner.bindings) : undefined,
        site,
      ),
    };
  } else {
    const args = form?.kind === 'derived' ? [form.inner] : [];
    node = (yield* isInstance(type, reading))
      ? yield* readInstance(type, args, site, reading)
      : yield* readObject(type, opened, from, site, reading);
  }
  owner.open.delete(type);
  if (entry.id === undefined || entry.id === owner.id) return node;
  reading.named.all.get(entry.id)!.type = node;
  owner.hoisted.set(type, entry.id);
  return { kind: 'ref', id: entry.id };
}
