type Fields = Record<string, unknown>;

/** What a result's type lets through. A list is a union, and a function gives one that is declared later. */
export type Allowed = AllowedPart | Allowed[] | (() => Allowed);

export interface AllowedPart {
  /** It is sent whole, whatever it holds. */
  isWhole?: true;
  /** The values that it can have, by which the members of a union are told apart. */
  values?: unknown[];
  /** What `typeof` gives for it, which tells them apart too. */
  kind?: string;
  fields?: Map<string, Allowed>;
  /** For keys that are not among `fields`. */
  others?: [key: RegExp, value: Allowed][];
  items?: Allowed[];
  /** For the items after those. */
  rest?: Allowed | undefined;
}

/** Any value that holds no others. */
export const plain: Allowed = {};

export const plainText: Allowed = { kind: 'string' };

export const plainNumber: Allowed = { kind: 'number' };

/** For `unknown` and `any`. */
export const whole: Allowed = { isWhole: true };

/** What a field that may be absent can be as well. */
export const absent: Allowed = { values: [undefined] };

export function exactly(...values: unknown[]): Allowed {
  return { values };
}

export function withFields(fields: Record<string, Allowed>, ...others: [key: RegExp, value: Allowed][]): Allowed {
  return { fields: new Map(Object.entries(fields)), others };
}

/** An array of `rest`, or a tuple that starts with `items`. */
export function withItems(rest: Allowed | undefined, ...items: Allowed[]): Allowed {
  return { items, rest };
}

function partsOf(allowed: Allowed): AllowedPart[] {
  if (typeof allowed === 'function') return partsOf(allowed());
  return Array.isArray(allowed) ? [...new Set(allowed.flatMap(partsOf))] : [allowed];
}

/** Whether text stands where a type has none, or a number. */
function isOfOtherKind(given: unknown, allowed: Allowed[]): boolean {
  if (allowed.length === 0 || (typeof given !== 'string' && typeof given !== 'number')) return false;
  return !partsOf(allowed).some(
    ({ kind, values, fields, items }) => values?.includes(given) ?? (kind ? kind === typeof given : !fields && !items),
  );
}

/**
 * How badly an object fits a member of a union. A wrong tag counts for more than any missing fields.
 * A field of another kind only breaks a tie, since drivers often give text for a number.
 */
function distanceOf(value: Fields, member: AllowedPart): number {
  let distance = 0;
  for (const [key, given] of Object.entries(value)) if (isOfOtherKind(given, allowedAt(key, member))) distance += 1e-6;
  for (const [name, allowed] of member.fields ?? []) {
    const given = Object.prototype.hasOwnProperty.call(value, name) ? value[name] : undefined;
    const fits = partsOf(allowed).some(
      ({ values, isWhole }) => isWhole ?? values?.includes(given) ?? given !== undefined,
    );
    if (!fits) distance += given === undefined ? 1 : 1e6;
  }
  return distance;
}

/** The members of a union that an object can be meant as. */
function closestTo(value: Fields, members: AllowedPart[]): AllowedPart[] {
  if (members.length < 2) return members;
  const distances = members.map((member) => distanceOf(value, member));
  const least = Math.min(...distances);
  return members.filter((_, index) => distances[index] === least);
}

function allowedAt(key: string, { fields, others = [] }: AllowedPart): Allowed[] {
  const declared = fields?.get(key);
  return declared ? [declared] : others.flatMap(([keys, value]) => (keys.test(key) ? [value] : []));
}

/** What JSON would carry of a value, without the fields that its type lacks. `at` names it in an error. */
function trim(given: unknown, allowed: Allowed, at: string): unknown {
  if (typeof given !== 'object' || given === null) return given;
  const parts = partsOf(allowed);
  const { toJSON } = given as { toJSON?: (key: string) => unknown };
  const value = typeof toJSON === 'function' ? toJSON.call(given, at) : given;
  if (typeof value !== 'object' || value === null) return value;

  const isList = Array.isArray(value);
  const members = parts.filter(({ items, fields }) => (isList ? items : fields));
  if (members.length === 0) {
    if (parts.some(({ isWhole }) => isWhole)) return value;
    throw new TypeError(
      `"${at}" in a handler's result is ${isList ? 'a list' : 'an object'}, ` +
        'which its type does not allow, so it cannot be trimmed.',
    );
  }
  if (isList) {
    const { length } = value as unknown[];
    const most = Math.max(...members.map(({ items = [], rest }) => (rest ? length : items.length)));
    return (value as unknown[]).slice(0, most).map((item, index) => {
      const allowed = members.map(({ items, rest }) => items?.[index] ?? rest ?? []);
      return trim(item, allowed, at);
    });
  }
  const meant = closestTo(value as Fields, members);
  const kept: [string, unknown][] = [];
  for (const [key, field] of Object.entries(value)) {
    const allowed = meant.flatMap((member) => allowedAt(key, member));
    if (allowed.length > 0 && typeof field !== 'function') kept.push([key, trim(field, allowed, key)]);
  }
  return Object.fromEntries(kept);
}

/** For a route's `trim`. A value that JSON makes text of stays as it is, so that it is still sent as JSON. */
export function keepOnly(allowed: Allowed): (value: unknown) => unknown {
  return (value) => {
    const kept = trim(value, allowed, 'result');
    return typeof kept === 'object' && kept !== null ? kept : value;
  };
}
