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

export const plainBoolean: Allowed = { kind: 'boolean' };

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

/** The types of a route that sends several, by the keys `200`, `4XX` and `default`. */
export function byStatus(types: Record<string, Allowed>): (status: number) => Allowed {
  return (status) =>
    types[status] ?? types[`${Math.floor(status / 100)}XX`] ?? types['default'] ?? Object.values(types);
}

function partsOf(allowed: Allowed): AllowedPart[] {
  if (typeof allowed === 'function') return partsOf(allowed());
  return Array.isArray(allowed) ? [...new Set(allowed.flatMap(partsOf))] : [allowed];
}

function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}

/** What JSON would carry in place of a value. */
function jsonOf(given: unknown, key: string): unknown {
  if (typeof given === 'bigint') return String(given);
  const toJSON = isObject(given) ? given['toJSON'] : undefined;
  return typeof toJSON === 'function' ? toJSON.call(given, key) : given;
}

/** What a type allows under a key. Undefined where it has no such field. */
function allowedAt(key: string, { fields, others = [] }: AllowedPart): Allowed | undefined {
  return fields?.get(key) ?? others.find(([keys]) => keys.test(key))?.[1];
}

// How far a value is from a type. Another kind only breaks a tie, since drivers often give text for a number.
const OTHER_KIND = 1e-6;
const MISSING = 1;
const WRONG = 1e6;

/** The distances that are known for one result, which keeps the work on nested unions linear. */
type Distances = Map<Fields, Map<AllowedPart, number>>;

function distanceOf(given: unknown, allowed: Allowed, key: string, known: Distances): number {
  const value = jsonOf(given, key);
  const distances = partsOf(allowed).map((part) => {
    const { isWhole, values, kind, fields, items } = part;
    if (isWhole ?? values?.includes(value)) return 0;
    if (value === undefined) return MISSING;
    if (isObject(value)) return (Array.isArray(value) ? items : fields) ? objectDistance(value, part, known) : WRONG;
    if (values) return WRONG;
    return !fields && !items && (kind ?? typeof value) === typeof value ? 0 : OTHER_KIND;
  });
  return Math.min(WRONG, ...distances);
}

function objectDistance(value: Fields, type: AllowedPart, known: Distances): number {
  const own = known.get(value) ?? new Map<AllowedPart, number>();
  if (own.has(type)) return own.get(type) ?? 0;
  known.set(value, own.set(type, 0));
  const given = new Map(Object.entries(value));
  let distance = 0;
  for (const [key, allowed] of type.fields ?? []) distance += distanceOf(given.get(key), allowed, key, known);
  for (const [key, item] of given) {
    if (item === undefined || type.fields?.has(key)) continue;
    const allowed = type.items ? (type.items[Number(key)] ?? type.rest) : allowedAt(key, type);
    const further = allowed ? distanceOf(item, allowed, key, known) : 0;
    // A record takes any key, so only its values speak for it, and they have to fit exactly.
    distance = Math.max(distance, type.items ? further : Math.ceil(further));
  }
  own.set(type, distance);
  return distance;
}

/**
 * Tells what a union allows under each key of an object. A field is sent if a member that the object
 * fits has it by name. Any other is sent only if all the members that the object may be meant as allow it.
 */
function chooseFields(value: Fields, members: AllowedPart[], known: Distances): (key: string) => Allowed | undefined {
  const [only, other] = members;
  if (only && !other) return (key) => allowedAt(key, only);
  const rated = members.map((member) => ({ member, distance: objectDistance(value, member, known) }));
  const least = Math.min(...rated.map(({ distance }) => distance));
  const below = least < MISSING ? MISSING : (Math.floor(least / WRONG) + 1) * WRONG;
  const fitted = rated.filter(({ distance }) => distance === least && distance < MISSING);
  const possible = rated.filter(
    ({ member, distance }) => distance < below && Object.keys(value).some((key) => allowedAt(key, member)),
  );
  return (key) => {
    const isNamed = fitted.some(({ member }) => member.fields?.has(key));
    if (isNamed) return possible.map(({ member }) => member.fields?.get(key) ?? []);
    const all = possible.map(({ member }) => allowedAt(key, member));
    return all.length > 0 && all.every((each) => each !== undefined) ? all : undefined;
  };
}

/** What JSON would carry of a value, without the fields that its type lacks. `at` names it in an error. */
function trim(given: unknown, allowed: Allowed, at: string, known: Distances): unknown {
  const value = jsonOf(given, at);
  if (!isObject(value)) return value;
  const parts = partsOf(allowed);
  const members = parts.filter(({ items, fields }) => (Array.isArray(value) ? items : fields));
  if (members.length === 0) {
    if (parts.some(({ isWhole }) => isWhole)) return value;
    const what = Array.isArray(value) ? 'a list' : 'an object';
    throw new TypeError(
      `"${at}" in a handler's result is ${what}, which its type does not allow, so it cannot be trimmed.`,
    );
  }
  if (Array.isArray(value)) {
    const fitted = members.filter((member) => members.length > 1 && objectDistance(value, member, known) < MISSING);
    const lists = fitted.length > 0 ? fitted : members;
    const most = Math.max(...lists.map(({ items = [], rest }) => (rest ? value.length : items.length)));
    return value.slice(0, most).map((item, index) => {
      const types = lists.map(({ items, rest }) => items?.[index] ?? rest ?? []);
      return trim(item, types, at, known);
    });
  }
  const typeOf = chooseFields(value, members, known);
  const kept: [string, unknown][] = [];
  for (const [key, field] of Object.entries(value)) {
    const type = typeof field === 'function' ? undefined : typeOf(key);
    if (type) kept.push([key, trim(field, type, key, known)]);
  }
  return Object.fromEntries(kept);
}

/** For a route's `trim`. A value that JSON makes text of stays as it is, so that it is still sent as JSON. */
export function keepOnly(
  allowed: Allowed | ((status: number) => Allowed),
): (value: unknown, status: number) => unknown {
  return (value, status) => {
    const kept = trim(value, typeof allowed === 'function' ? allowed(status) : allowed, 'result', new Map());
    return isObject(kept) ? kept : value;
  };
}
