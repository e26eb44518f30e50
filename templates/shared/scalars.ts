import { mustBe, type State, type Validator } from './validators.js';

/** What a value of another kind stands for, or an issue where it stands for nothing. */
function converted(result: unknown, expected: string, value: unknown, state: State): unknown {
  if (result === undefined) return mustBe(expected, value, state);
  // In a union, a conversion only breaks a tie between members that drop as many fields.
  if (state.trial) state.trial.distance += 1e-9;
  return result;
}

/** `convert` gives undefined for a value that stands for none of the type. */
export function scalar<T = never>(
  expected: string,
  is: (value: unknown) => boolean,
  convert?: (value: unknown, state: State) => unknown,
): Validator<T> {
  return (value, state) => (is(value) ? value : converted(convert?.(value, state), expected, value, state));
}

function numberIn(text: unknown): number | undefined {
  if (typeof text !== 'string' || !/^-?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text)) return undefined;
  const number = Number(text);
  // An id that is too long for a number would be rounded to another id.
  const isExact = Math.abs(number) <= Number.MAX_SAFE_INTEGER || /^-?\d(?:\.\d{1,14})?e/i.test(text);
  return isExact && Number.isFinite(number) ? number : undefined;
}

export const aNumber: Validator<number> = (value, state) =>
  Number.isFinite(value) ? value : converted(state.isText ? numberIn(value) : undefined, 'a number', value, state);

/** A checkbox with no value of its own sends `on`. */
const BOOLEANS = new Map<unknown, boolean>(Object.entries({ true: true, 1: true, on: true, false: false, 0: false }));

export const aBoolean: Validator<boolean> = (value, state) =>
  typeof value === 'boolean'
    ? value
    : converted(state.isText ? BOOLEANS.get(value) : undefined, 'true or false', value, state);

/** The digits are limited, since reading them takes more than linear time. */
export const aBigint = scalar<bigint>(
  'a whole number',
  (value) => typeof value === 'bigint',
  (value) => {
    const isWhole = typeof value === 'string' ? /^-?\d{1,4096}$/.test(value) : Number.isSafeInteger(value);
    return isWhole ? BigInt(value as string) : undefined;
  },
);

export const aFile = scalar('a file', (value) => / (?:File|Blob)]$/.test(Object.prototype.toString.call(value)));

/** One of some literal values, as in a union of them or an enum. */
export function oneOf(...choices: (string | number | boolean | bigint)[]): Validator {
  const exact = new Set<unknown>(choices);
  const byText = new Map<unknown, unknown>(choices.map((choice) => [String(choice), choice]));
  const shown = choices.length > 20 ? [...choices.slice(0, 20), '…'] : choices;
  return scalar(
    choices.length === 1 ? String(choices[0]) : `one of ${shown.join(', ')}`,
    (value) => exact.has(value),
    (value, { isText }) => {
      const choice = byText.get(typeof value === 'number' ? String(value) : value);
      return typeof choice === 'bigint' || (isText && typeof value === 'string') ? choice : undefined;
    },
  );
}

/** Whether text that starts as `2030-01-31` names a day that exists. */
export function isCalendarDate(text: string): boolean {
  const day = text.slice(0, 10);
  return (new Date(day).toJSON() as string | null)?.startsWith(day) ?? false;
}

/** A time without an offset is refused, since it would depend on the server's zone. */
export const aDate = scalar(
  'a date such as 2030-01-31 or 2030-01-31T12:00:00Z',
  (value) => value instanceof Date && !Number.isNaN(value.getTime()),
  (text) => {
    const form = /^\d{4}-\d\d-\d\d(?:T(?!24)\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d))?$/i;
    if (typeof text !== 'string' || !form.test(text) || !isCalendarDate(text)) return undefined;
    const date = new Date(text.toUpperCase());
    return Number.isNaN(date.getTime()) ? undefined : date;
  },
);
