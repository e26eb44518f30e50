import type { Type } from 'native-typescript/sync';
import type { TypeNode } from '../../../model/types/graph.js';
import type { Asking } from './declarations.js';
import type { TypePosition } from './named-types.js';
import type { Reading } from './reading.js';
import type { Written } from './written-forms.js';

/** Reads the key of an index signature, with the constraints of its alias. `keys` may be a union of keys. */
export function* readKey(
  type: Type,
  keys: Written | undefined,
  site: TypePosition,
  reading: Reading,
): Asking<TypeNode> {
  const { forms, declarations } = reading;
  const { isTypeAssignableTo: fits } = declarations.checker;
  const [whole, form] = keys ? yield* forms.open(keys) : [];
  const found: TypeNode[] = [];
  for (const each of form?.kind === 'union' ? form.members : whole ? [whole] : []) {
    const [written] = yield* forms.open(each);
    const own = yield* forms.typeOf(written);
    // A mapped type makes a branded key anew, so it is equal to the written one and not the same.
    if (own === type || ((yield* fits.gen(own, type)) && (yield* fits.gen(type, own))))
      found.push(yield* reading.read(own, written, { ...site, isKey: true }));
  }
  const [key, other] = found;
  const isPlain = key && !other && (key.kind === 'string' || key.kind === 'number');
  return isPlain ? key : yield* reading.read(type, undefined, site);
}
