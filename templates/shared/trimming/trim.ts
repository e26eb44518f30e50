import { owns, putField, type Fields } from '../shapes/text-keys.js';
import type { Outline, OutlinePart } from './outlines.js';

function partsOf(outline: Outline): OutlinePart[] {
  if (typeof outline === 'function') return partsOf(outline());
  return Array.isArray(outline) ? [...new Set(outline.flatMap(partsOf))] : [outline];
}

/** Whether text stands where a type has none, or a number. */
function isOfOtherKind(given: unknown, outlines: Outline[]): boolean {
  if (outlines.length === 0 || (typeof given !== 'string' && typeof given !== 'number'))
    return false;
  return !partsOf(outlines).some(
    ({ kind, values, fields, items }) =>
      values?.includes(given) ?? (kind ? kind === typeof given : !fields && !items),
  );
}

/**
 * How badly an object fits a member of a union. A wrong tag counts for more than any missing fields.
 * A field of another kind only breaks a tie, since drivers often give text for a number.
 */
function distanceOf(value: Fields, member: OutlinePart): number {
  let distance = 0;
  for (const [key, given] of Object.entries(value))
    if (isOfOtherKind(given, outlinesAt(key, member))) distance += 1e-6;
  for (const [name, outline] of member.fields ?? []) {
    const given = owns(value, name) ? value[name] : undefined;
    const fits = partsOf(outline).some(
      ({ values, isWhole }) => isWhole ?? values?.includes(given) ?? given !== undefined,
    );
    if (!fits) distance += given === undefined ? 1 : 1e6;
  }
  return distance;
}

/** The members of a union that an object can be meant as. */
function closestTo(value: Fields, members: OutlinePart[]): OutlinePart[] {
  if (members.length < 2) return members;
  const distances = members.map((member) => distanceOf(value, member));
  const least = Math.min(...distances);
  return members.filter((_, index) => distances[index] === least);
}

function outlinesAt(key: string, { fields, others = [] }: OutlinePart): Outline[] {
  const declared = fields?.get(key);
  return declared ? [declared] : others.flatMap(([keys, value]) => (keys.test(key) ? [value] : []));
}

/** What JSON would carry of a value, without the fields that its type lacks. `at` names it in an error. */
export function trim(given: unknown, outline: Outline, at: string): unknown {
  if (typeof given !== 'object' || given === null) return given;
  const parts = partsOf(outline);
  const { toJSON } = given as { toJSON?: (key: string) => unknown };
  const value = typeof toJSON === 'function' ? toJSON.call(given, at) : given;
  if (typeof value !== 'object' || value === null) return value;

  const isList = Array.isArray(value);
  const members = parts.filter(({ items, fields }) => (isList ? items : fields));
  if (members.length === 0) {
    if (parts.some(({ isWhole }) => isWhole)) return value;
    throw new TypeError(
      `"${at}" in a handler's result is ${isList ? 'a list' : 'an object'}, which its type does not allow, so it cannot be trimmed.`,
    );
  }
  if (isList) {
    const { length } = value as unknown[];
    const most = Math.max(...members.map(({ items = [], rest }) => (rest ? length : items.length)));
    return (value as unknown[]).slice(0, most).map((item, index) => {
      const outlines = members.map(({ items, rest }) => items?.[index] ?? rest ?? []);
      return trim(item, outlines, at);
    });
  }
  const meant = closestTo(value as Fields, members);
  const kept: Fields = {};
  for (const [key, field] of Object.entries(value)) {
    const outlines = meant.flatMap((member) => outlinesAt(key, member));
    if (outlines.length > 0 && typeof field !== 'function')
      putField(kept, key, trim(field, outlines, key));
  }
  return kept;
}
