import { aString } from './scalars.js';
import { blame, descend, MISFIT, misfit, remembering, type Shape, type Walk } from './shape.js';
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
  const fields = Object.entries(declared).map(([name, field]) => ({
    name,
    lowerCase: name.toLowerCase(),
    isInherited: name in Object.prototype,
    ...('shape' in field ? field : { shape: field, isOptional: false, fallback: undefined }),
  }));
  const names = new Set(fields.map(({ name }) => name));
  const headerNames = new Set(fields.map(({ lowerCase }) => lowerCase));
  const isNested = (name: string, key: string): boolean => names.has(name) && !names.has(key);

  function parse(sent: unknown, walk: Walk): unknown {
    if (!isFields(sent)) return misfit(walk, 'must be an object');
    if (!descend(walk)) return MISFIT;
    const { isText, isHeaders } = walk;
    const input = isText && !isHeaders ? unbracketed(sent, isNested) : sent;
    /** The fields that differ from those sent, with undefined for one that is dropped. */
    let changes: Map<string, unknown> | undefined;
    let [found, fits, isOver] = [0, true, false];

    for (let index = 0; index < fields.length && !isOver; index++) {
      const field = fields[index]!;
      const key = isHeaders ? field.lowerCase : field.name;
      const value = field.isInherited && !owns(input, key) ? undefined : input[key];
      if (value !== undefined) found++;
      // A form sends an input that was left empty as "".
      const isAbsent = value === undefined || (isText && value === '' && isLeftEmpty(field, walk));
      const first = walk.misfits.length;
      const parsed = isAbsent ? absentField(field, walk) : field.shape.parse(value, walk);
      if (parsed === value && key === field.name) continue;
      if (parsed !== MISFIT) (changes ??= new Map()).set(key, undefined).set(field.name, parsed);
      else [fits, isOver] = [false, blame(walk, first, field.name)];
    }

    const keys = isOver ? [] : Object.keys(input);
    for (let index = 0; keys.length > found && index < keys.length && !isOver; index++) {
      const key = keys[index]!;
      if ((isHeaders ? headerNames : names).has(key)) continue;
      const first = walk.misfits.length;
      const parsed = otherField(key, input[key], indexes, walk);
      if (parsed === MISFIT) [fits, isOver] = [false, blame(walk, first, key)];
      else if (parsed !== input[key]) (changes ??= new Map()).set(key, parsed);
    }
    walk.depth--;
    // A query may come without a prototype, or with a parser's own.
    return !fits ? MISFIT : changes || isText ? changedCopy(input, keys, changes) : input;
  }
  return { expected: 'an object', admits: isFields, parse };
}

function isLeftEmpty({ shape, isOptional, fallback }: Maybe, walk: Walk): boolean {
  return (isOptional || !!fallback) && (!shape.admits('', walk) || shape.expected === 'a list');
}

function changedCopy(input: Fields, keys: string[], changes = new Map<string, unknown>()): Fields {
  const copy: Fields = {};
  for (const key of keys) {
    const value = changes.has(key) ? changes.get(key) : input[key];
    if (value !== undefined) putField(copy, key, value);
  }
  for (const [key, value] of changes) if (value !== undefined) putField(copy, key, value);
  return copy;
}

export function recordOf(value: Shape): Shape {
  return objectOf({}, [aString, value]);
}

/** For `unknown` and `any`. Only the depth is checked. */
export const anything: Shape = remembering({
  expected: 'anything',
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
  expected: 'anything but null',
  admits: (value) => value !== null,
  parse(value, walk) {
    if (value === null) return misfit(walk, 'must not be null');
    return (isFields(value) ? noFields : anything).parse(value, walk);
  },
};

const noFields: Shape = objectOf({});
