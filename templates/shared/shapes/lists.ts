import { headerItems } from '../handlers/convert.js';
import { blame, converted, descend, MISFIT, misfit, type Shape, type Walk } from './shape.js';
import { isFields, unbracketed } from './text-keys.js';

/** In text, a value that stands once is a list of one, and `a[0]=x&a[1]=y` is a list of two. */
function itemsOfText(value: unknown, walk: Walk): unknown[] | undefined {
  if (value === undefined || value === null) return undefined;
  if (typeof value === 'string' && walk.isHeaders) return headerItems(value);
  if (!isFields(value) || Symbol.toStringTag in value) return [value];
  const numbered = unbracketed(value, () => true);
  return Object.keys(numbered).every((key) => /^\d+$/.test(key))
    ? Object.values(numbered)
    : undefined;
}

/** `shapeAt` gives the shape of an item. `sized` gives a complaint about the length, if it has one. */
function listShape(
  shapeAt: (index: number, length: number) => Shape,
  sized?: (length: number) => string | undefined,
): Shape {
  return {
    expected: () => 'a list',
    admits: (value, walk) => Array.isArray(value) || (walk.isText && !!itemsOfText(value, walk)),
    parse(value, walk) {
      const items: unknown[] | undefined = Array.isArray(value)
        ? value
        : walk.isText
          ? itemsOfText(value, walk)
          : undefined;
      if (!items) return misfit(walk, 'must be a list');
      const complaint = sized?.(items.length);
      if (complaint !== undefined) return misfit(walk, complaint);
      if (!descend(walk)) return MISFIT;
      let result = items;
      let fits = true;
      for (let index = 0; index < items.length; index++) {
        const first = walk.misfits.length;
        const item = shapeAt(index, items.length).parse(items[index], walk);
        if (item === items[index]) continue;
        if (item === MISFIT) {
          fits = false;
          if (blame(walk, first, index)) break;
        } else {
          if (result === items) result = [...items];
          result[index] = item;
        }
      }
      walk.depth--;
      return !fits ? MISFIT : items === value ? result : converted(walk, result);
    },
  };
}

export function arrayOf(item: Shape): Shape {
  return listShape(() => item);
}

interface TupleTraits {
  /** How many of the first items have to be there. Default: all. */
  required?: number;
  /** The shape of any further items. */
  more?: Shape;
  /** The items after those. */
  tail?: Shape[];
}

export function tupleOf(
  items: Shape[],
  { required = items.length, more, tail = [] }: TupleTraits = {},
): Shape {
  const least = required + tail.length;
  const range = more
    ? `at least ${least}`
    : least < items.length
      ? `${least} to ${items.length}`
      : least;
  return listShape(
    (index, length) => (tail[index - length + tail.length] ?? items[index] ?? more)!,
    (length) =>
      length < least || (!more && length > items.length)
        ? `must have ${range} item${/^\D*1$/.test(String(range)) ? '' : 's'}`
        : undefined,
  );
}
