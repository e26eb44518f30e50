import { aString } from './scalars.js';
import {
  blame,
  descend,
  MISFIT,
  misfit,
  remembering,
  type Rule,
  type Shape,
  type Walk,
} from './shape.js';
import { isFields, owns, putField, unbracketed, type Fields } from './text-keys.js';

/** A field that may be left out. */
export interface Maybe {
  shape: Shape;
  isOptional: boolean;
  /** Makes its `@default`, as a JSON body would carry it. */
  fallback?: (() => unknown) | undefined;
}

export function maybe(shape: Shape, fallback?: () => unknown): Maybe {
  return { shape, isOptional: true, fallback };
}

/** A field that has to be there wherever defaults are not filled in. */
export function defaulted(shape: Shape, fallback: () => unknown): Maybe {
  return { shape, isOptional: false, fallback };
}

interface Field extends Maybe {
  name: string;
  position: number;
  /** Always text, which compares faster than text or undefined. */
  primitive: NonNullable<Shape['primitive']> | 'none';
  rules: readonly Rule[];
  /** Something has to be done where it is left out. */
  isNeeded: boolean;
}

/** An index signature: a shape that a key has to fit, and that of its value. */
type IndexSignature = [key: Shape, value: Shape];

/** What a field that was left out becomes. */
function absentField({ shape, isOptional, fallback }: Maybe, walk: Walk): unknown {
  if (fallback && walk.fillsDefaults) return shape.parse(fallback(), walk);
  return isOptional ? undefined : misfit(walk, 'is required');
}

/** What a field that is not declared by name becomes; undefined where it is dropped. */
function otherField(key: string, value: unknown, indexes: IndexSignature[], walk: Walk): unknown {
  let result: unknown;
  for (const [keys, values] of indexes) {
    if (keys !== aString && keys.parse(key, { ...walk, isText: true, isTrying: true }) === MISFIT)
      continue;
    const parsed = values.parse(value, walk);
    if (parsed === MISFIT) return parsed;
    if (result === undefined) result = parsed;
  }
  if (result !== undefined || value === undefined) return result;
  walk.distance++;
  if (walk.unknownFields === 'reject') return misfit(walk, 'is not allowed');
  return walk.unknownFields === 'keep' ? anything.parse(value, walk) : undefined;
}

export function objectOf(
  declared: Record<string, Shape | Maybe>,
  ...indexes: IndexSignature[]
): Shape {
  const fields = Object.entries(declared).map(([name, field], position): Field => {
    const { shape, isOptional, fallback } =
      'shape' in field ? field : { ...maybe(field), isOptional: false };
    const isNeeded = !isOptional || fallback !== undefined;
    const { primitive = 'none', rules = [] } = shape;
    return { name, position, primitive, rules, shape, isOptional, fallback, isNeeded };
  });
  const byName = new Map(fields.map((field) => [field.name, field]));
  const needed = fields.filter(({ isNeeded }) => isNeeded);

  function parse(sent: unknown, walk: Walk): unknown {
    if (!isFields(sent)) return misfit(walk, 'must be an object');
    if (!descend(walk)) return MISFIT;
    const input = walk.isText ? fieldsOfText(sent, byName, walk) : sent;
    const before = walk.misfits.length;
    /** Made at the first field that changes. */
    let copy: Fields | undefined;
    let found = 0;
    let position = 0;
    let fits = true;
    let isOver = false;

    // This loop is where the time goes. `for…in` reads values fastest, and keys mostly come in order.
    for (const key in input) {
      if (!Object.prototype.hasOwnProperty.call(input, key)) continue;
      const value = input[key];
      const field =
        position < fields.length && fields[position]!.name === key
          ? fields[position]
          : byName.get(key);
      const isDeclared = field !== undefined && value !== undefined;
      if (isDeclared) {
        position = field.position + 1;
        if (field.isNeeded) found++;
        if (isPlainly(field, value, walk)) {
          if (copy) putField(copy, key, value);
          continue;
        }
      }
      const first = walk.misfits.length;
      const parsed = isDeclared
        ? field.shape.parse(value, walk)
        : otherField(key, value, indexes, walk);
      if (parsed === MISFIT) {
        fits = false;
        if ((isOver = blame(walk, first, key))) break;
      } else if (copy || parsed !== value) {
        copy ??= fieldsBefore(input, key);
        if (parsed !== undefined) putField(copy, key, parsed);
      }
    }
    for (let index = 0; found < needed.length && index < needed.length && !isOver; index++) {
      const field = needed[index]!;
      if (owns(input, field.name) && input[field.name] !== undefined) continue;
      const first = walk.misfits.length;
      const parsed = absentField(field, walk);
      if (parsed === MISFIT) [fits, isOver] = [false, blame(walk, first, field.name)];
      else if (parsed !== undefined) putField((copy ??= { ...input }), field.name, parsed);
    }
    walk.depth--;
    if (fits) return copy ?? input;
    const rank = ({ path }: Walk['misfits'][0]): number =>
      byName.get(String(path[path.length - 1]))?.position ?? fields.length;
    walk.misfits.push(...walk.misfits.splice(before).sort((a, b) => rank(a) - rank(b)));
    return MISFIT;
  }
  return { expected: () => 'an object', admits: isFields, parse };
}

/** Whether a value is a primitive that fits its field as it is. Most are, and this is much the fastest way to see it. */
function isPlainly({ primitive, rules }: Field, value: unknown, walk: Walk): boolean {
  const isOfKind =
    primitive === 'string'
      ? typeof value === 'string'
      : primitive === 'number'
        ? Number.isFinite(value)
        : primitive === 'boolean' && typeof value === 'boolean';
  if (!isOfKind) return false;
  for (let index = 0; index < rules.length; index++)
    if (!rules[index]!.test(value, value, walk)) return false;
  return true;
}

/** A copy of the fields that come before `end`. */
function fieldsBefore(input: Fields, end: string): Fields {
  const copy: Fields = {};
  for (const key in input) {
    if (key === end) break;
    if (Object.prototype.hasOwnProperty.call(input, key)) putField(copy, key, input[key]);
  }
  return copy;
}

/** A query, a form or headers as a plain object with the declared names. */
function fieldsOfText(sent: Fields, byName: Map<string, Field>, walk: Walk): Fields {
  const opened = walk.isHeaders
    ? sent
    : unbracketed(sent, (name, key) => byName.has(name) && !byName.has(key));
  const spellings = new Map(
    [...(walk.isHeaders ? byName.keys() : [])].map((name) => [name.toLowerCase(), name]),
  );
  const input: Fields = {};
  for (const [key, value] of Object.entries(opened)) {
    const name = spellings.get(key) ?? key;
    const field = value === '' ? byName.get(name) : undefined;
    // A form sends an input that was left empty as "".
    const isLeftOut =
      field &&
      (field.isOptional || field.fallback) &&
      (!field.shape.admits('', walk) || field.shape.expected() === 'a list');
    if (!isLeftOut) putField(input, name, value);
  }
  return input;
}

export function recordOf(value: Shape): Shape {
  return objectOf({}, [aString, value]);
}

/** For `unknown` and `any`. Only the depth is checked. */
export const anything: Shape = remembering({
  expected: () => 'anything',
  admits: () => true,
  parse(value, walk) {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
    if (!descend(walk)) return MISFIT;
    const fits = Object.values(value).every((inner) => anything.parse(inner, walk) !== MISFIT);
    walk.depth--;
    return fits ? value : MISFIT;
  },
});

/** For `{}`, which any value fits but `null`. An object has no declared field. */
export const anyButNull: Shape = {
  expected: () => 'anything but null',
  admits: (value) => value !== null,
  parse(value, walk) {
    if (value === null) return misfit(walk, 'must not be null');
    return (isFields(value) ? noFields : anything).parse(value, walk);
  },
};

const noFields: Shape = objectOf({});
