/** The parts of a declared result type that decide what is sent. A list is a union, and a function is one that is declared later. */
export type Outline = OutlinePart | Outline[] | (() => Outline);

export interface OutlinePart {
  /** It is sent whole, whatever it holds. */
  isWhole?: true;
  /** The values that it can have, by which the members of a union are told apart. */
  values?: unknown[];
  /** What `typeof` gives for it, which tells them apart too. */
  kind?: string;
  fields?: Map<string, Outline>;
  /** For keys that are not among `fields`. */
  others?: [key: RegExp, value: Outline][];
  items?: Outline[];
  /** For the items after those. */
  rest?: Outline | undefined;
}

/** Any value that holds no others. */
export const plain: Outline = {};

export const plainText: Outline = { kind: 'string' };

export const plainNumber: Outline = { kind: 'number' };

/** For `unknown` and `any`. */
export const whole: Outline = { isWhole: true };

/** What a field that may be absent can be as well. */
export const absent: Outline = { values: [undefined] };

export function exactly(...values: unknown[]): Outline {
  return { values };
}

export function withFields(
  fields: Record<string, Outline>,
  ...others: [key: RegExp, value: Outline][]
): Outline {
  return { fields: new Map(Object.entries(fields)), others };
}

/** An array of `rest`, or a tuple that starts with `items`. */
export function withItems(rest: Outline | undefined, ...items: Outline[]): Outline {
  return { items, rest };
}
