import { FORMATS, type FormatName, type RuleCall } from './formats.js';
import { patternOf } from './pattern.js';

/** What may follow a constraint's tag. A `count` is a whole number from 0, and a `step` is above 0. */
export interface TagValues {
  flag: true;
  number: number;
  count: number;
  step: number;
  pattern: string;
  format: FormatName;
  /** As `Date.prototype.toISOString` writes it. */
  moment: string;
}

/** The kinds of value that a constraint may apply to. */
interface Subjects {
  number: number;
  string: string;
  array: readonly unknown[];
  date: Date;
}

interface Entry<Takes extends keyof TagValues, Kind extends keyof Subjects, Name = string> {
  /** One line, for people who choose among the tags. */
  description: string;
  appliesTo: Kind;
  takes: Takes;
  /** For an upper bound: the lower bound that must not exceed it. */
  lowerBound?: Name;
  /** Undefined where there is nothing to check, as for `@format password`. */
  rule: (limit: TagValues[Takes]) => RuleCall | undefined;
  /** Whether a `@default` meets the constraint. Null where defaults are not held to it. */
  allows: ((value: Subjects[Kind], limit: TagValues[Takes]) => boolean) | null;
}

type AnyEntry = {
  [Takes in keyof TagValues]: { [Kind in keyof Subjects]: Entry<Takes, Kind> }[keyof Subjects];
}[keyof TagValues];

/**
 * Every constraint tag, named for its keyword in JSON Schema, or for dates in tsoa. A request is
 * checked in this order, so lengths come before patterns and bound their work.
 */
const TABLE = {
  integer: {
    description: 'The number has no fraction.',
    appliesTo: 'number',
    takes: 'flag',
    rule: () => ['wholeNumber'],
    allows: (value) => Number.isSafeInteger(value),
  },
  minimum: {
    description: 'The number is at least this.',
    appliesTo: 'number',
    takes: 'number',
    rule: (least) => ['minimum', least],
    allows: (value, least) => value >= least,
  },
  exclusiveMinimum: {
    description: 'The number is more than this.',
    appliesTo: 'number',
    takes: 'number',
    rule: (bound) => ['exclusiveMinimum', bound],
    allows: (value, bound) => value > bound,
  },
  maximum: {
    description: 'The number is at most this.',
    appliesTo: 'number',
    takes: 'number',
    lowerBound: 'minimum',
    rule: (most) => ['maximum', most],
    allows: (value, most) => value <= most,
  },
  exclusiveMaximum: {
    description: 'The number is less than this.',
    appliesTo: 'number',
    takes: 'number',
    lowerBound: 'exclusiveMinimum',
    rule: (bound) => ['exclusiveMaximum', bound],
    allows: (value, bound) => value < bound,
  },
  multipleOf: {
    description: 'The number is a multiple of this.',
    appliesTo: 'number',
    takes: 'step',
    rule: (unit) => ['multipleOf', unit],
    allows: null,
  },
  minLength: {
    description: 'The string has at least this many characters.',
    appliesTo: 'string',
    takes: 'count',
    rule: (least) => ['minLength', least],
    allows: (value, least) => [...value].length >= least,
  },
  maxLength: {
    description: 'The string has at most this many characters.',
    appliesTo: 'string',
    takes: 'count',
    lowerBound: 'minLength',
    rule: (most) => ['maxLength', most],
    allows: (value, most) => [...value].length <= most,
  },
  format: {
    description: 'The value has a known format, such as email, uuid or int32.',
    appliesTo: 'string',
    takes: 'format',
    rule: (format) => FORMATS[format].rule,
    allows: null,
  },
  pattern: {
    description: 'The string matches this regular expression.',
    appliesTo: 'string',
    takes: 'pattern',
    rule: (source) => ['matching', patternOf(source)],
    allows: (value, source) => patternOf(source).test(value),
  },
  minDate: {
    description: 'The date is not before this.',
    appliesTo: 'date',
    takes: 'moment',
    rule: (earliest) => ['notBefore', earliest],
    allows: (value, earliest) => value >= new Date(earliest),
  },
  maxDate: {
    description: 'The date is not after this.',
    appliesTo: 'date',
    takes: 'moment',
    lowerBound: 'minDate',
    rule: (latest) => ['notAfter', latest],
    allows: (value, latest) => value <= new Date(latest),
  },
  minItems: {
    description: 'The array has at least this many items.',
    appliesTo: 'array',
    takes: 'count',
    rule: (least) => ['minItems', least],
    allows: (value, least) => value.length >= least,
  },
  maxItems: {
    description: 'The array has at most this many items.',
    appliesTo: 'array',
    takes: 'count',
    lowerBound: 'minItems',
    rule: (most) => ['maxItems', most],
    allows: (value, most) => value.length <= most,
  },
  uniqueItems: {
    description: 'The array holds no item twice.',
    appliesTo: 'array',
    takes: 'flag',
    rule: () => ['uniqueItems'],
    allows: null,
  },
} as const satisfies Record<string, AnyEntry>;

export type ConstraintName = keyof typeof TABLE;

/** The constraints of one type, as in `{ minLength: 1 }`. Each applies only to values of its own kind. */
export type Constraints = { [Name in ConstraintName]?: TagValues[(typeof TABLE)[Name]['takes']] };

export type Constraint = Entry<keyof TagValues, keyof Subjects, ConstraintName>;

/** The table for code that treats all constraints alike. The compiler checks each `lowerBound` here. */
export const CONSTRAINTS = TABLE satisfies Record<
  ConstraintName,
  Omit<Constraint, 'rule' | 'allows'>
> as unknown as Record<ConstraintName, Constraint>;

export const CONSTRAINT_NAMES = Object.keys(TABLE) as ConstraintName[];

export function isConstraint(name: string): name is ConstraintName {
  return Object.hasOwn(TABLE, name);
}

/** The constraints that a type has, in the table's order, each with the value of its tag. */
export function constraintsIn(
  constraints: Constraints = {},
): (Constraint & { name: ConstraintName; limit: TagValues[keyof TagValues] })[] {
  return CONSTRAINT_NAMES.flatMap((name) => {
    const limit = constraints[name];
    if (limit === undefined) return [];
    const { appliesTo } = name === 'format' ? FORMATS[constraints.format!] : CONSTRAINTS[name];
    return { ...CONSTRAINTS[name], appliesTo, name, limit };
  });
}
