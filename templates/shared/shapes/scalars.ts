import { asBigint, asBoolean, asNumber } from '../handlers/convert.js';
import { isCalendarDate } from './formats.js';
import { converted, misfit, type Shape, type Walk } from './shape.js';

/** `convert` gives undefined for a value that does not stand for one of the type. */
function scalar(
  expected: string,
  is: (value: unknown) => boolean,
  convert: (value: unknown, walk: Walk) => unknown,
  primitive?: Shape['primitive'],
): Shape {
  return {
    expected: () => expected,
    admits: (value, walk) => is(value) || convert(value, walk) !== undefined,
    parse(value, walk) {
      if (is(value)) return value;
      const result = convert(value, walk);
      return result === undefined ? misfit(walk, `must be ${expected}`) : converted(walk, result);
    },
    primitive,
  };
}

export const aString: Shape = scalar(
  'a string',
  (value) => typeof value === 'string',
  () => undefined,
  'string',
);

export const aNumber: Shape = scalar(
  'a number',
  Number.isFinite,
  (value, { isText }) =>
    isText && typeof value === 'string' ? asNumber.convert(value) : undefined,
  'number',
);

export const aBoolean: Shape = scalar(
  'true or false',
  (value) => typeof value === 'boolean',
  (value, { isText }) => (isText ? asBoolean.convert(value) : undefined),
  'boolean',
);

export const aBigint: Shape = scalar(
  'a whole number',
  (value) => typeof value === 'bigint',
  // Reading digits takes more than linear time.
  (value) =>
    typeof value === 'string' && value.length > 4096 ? undefined : asBigint.convert(value),
);

/** A time without an offset is refused, since it would depend on the server's zone. */
export const aDate: Shape = scalar(
  'a date such as 2030-01-31 or 2030-01-31T12:00:00Z',
  (value) => value instanceof Date && !Number.isNaN(value.getTime()),
  (value) => {
    const form = /^\d{4}-\d\d-\d\d(?:T(?!24)\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d))?$/i;
    if (typeof value !== 'string' || !form.test(value) || !isCalendarDate(value)) return undefined;
    const date = new Date(value.toUpperCase());
    return Number.isNaN(date.getTime()) ? undefined : date;
  },
);

export const aFile: Shape = scalar(
  'a file',
  (value) => Object.prototype.toString.call(value).match(/ (?:File|Blob)]$/) !== null,
  () => undefined,
);

export const aNull: Shape = scalar(
  'null',
  (value) => value === null,
  (value, { isText }) => (isText && (value === '' || value === 'null') ? null : undefined),
);

export const nothing: Shape = scalar(
  'left out',
  () => false,
  () => undefined,
);

/** One of some literal values, as in a union of them or an enum. */
export function among(...choices: (string | number | boolean | bigint)[]): Shape {
  const exact = new Set<unknown>(choices);
  const byText = new Map<unknown, unknown>(choices.map((choice) => [String(choice), choice]));
  const shown = choices.length > 20 ? [...choices.slice(0, 20), '…'] : choices;
  return scalar(
    choices.length === 1 ? String(choices[0]) : `one of ${shown.join(', ')}`,
    (value) => exact.has(value),
    (value, { isText }) => {
      const choice = byText.get(typeof value === 'number' ? String(value) : value);
      return typeof choice === 'bigint' || (isText && typeof value === 'string')
        ? choice
        : undefined;
    },
  );
}
