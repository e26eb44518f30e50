import { fail, isLeftOut, type State, type Validator } from './validators.js';

/** A constraint. It lets a value of another kind pass, so that it can stand on a union. */
export interface Rule {
  message: string;
  /** `sent` is the value before it was converted. */
  test(value: unknown, sent: unknown, state: State): boolean;
}

/** Only the first rule that fails is reported. */
export function limited(validator: Validator<unknown>, ...rules: Rule[]): Validator {
  return (sent, state) => {
    const before = state.issues.length;
    const value = validator(sent, state);
    for (const rule of rules)
      if (state.issues.length === before && !rule.test(value, sent, state)) fail(state, rule.message);
    return value;
  };
}

function numberRule(message: string, test: (value: number | bigint) => boolean): Rule {
  return { message, test: (value) => (typeof value !== 'number' && typeof value !== 'bigint') || test(value) };
}

function textRule(message: string, test: (text: string) => boolean): Rule {
  return { message, test: (value) => typeof value !== 'string' || test(value) };
}

function listRule(message: string, test: (length: number) => boolean): Rule {
  return { message, test: (value) => !Array.isArray(value) || test(value.length) };
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** An emoji is one character, though it takes two places in a string. */
const charactersIn = (text: string): number => text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, ' ').length;

/** A number past the safe range may have been rounded to another. */
export const wholeNumber = numberRule(
  'must be a whole number',
  (n) => typeof n === 'bigint' || Number.isSafeInteger(n),
);
export const minimum = (least: number): Rule => numberRule(`must be at least ${least}`, (n) => n >= least);
export const maximum = (most: number): Rule => numberRule(`must be at most ${most}`, (n) => n <= most);
export const exclusiveMinimum = (bound: number): Rule => numberRule(`must be more than ${bound}`, (n) => n > bound);
export const exclusiveMaximum = (bound: number): Rule => numberRule(`must be less than ${bound}`, (n) => n < bound);
export const multipleOf = (unit: number): Rule =>
  numberRule(`must be a multiple of ${unit}`, (n) => {
    if (Number.isInteger(unit)) return typeof n === 'number' ? n % unit === 0 : n % BigInt(unit) === BigInt(0);
    // In binary, 0.07 is not quite seven times 0.01.
    const times = Number(n) / unit;
    return Math.abs(times - Math.round(times)) <= Math.abs(times) * 4 * Number.EPSILON;
  });

export const minLength = (n: number): Rule =>
  textRule(`must have at least ${counted(n, 'character')}`, (text) => text.length >= 2 * n || charactersIn(text) >= n);
export const maxLength = (n: number): Rule =>
  textRule(`must have at most ${counted(n, 'character')}`, (text) => text.length <= n || charactersIn(text) <= n);
export const matching = (regex: RegExp): Rule => textRule(`must match ${regex.source}`, (text) => regex.test(text));

export const minItems = (n: number): Rule => listRule(`must have at least ${counted(n, 'item')}`, (size) => size >= n);
export const maxItems = (n: number): Rule => listRule(`must have at most ${counted(n, 'item')}`, (size) => size <= n);

/** A field with a `@default`, which `make` gives as a JSON body would carry it. */
export function withDefault(validator: Validator<unknown>, make: () => unknown, need?: 'optional'): Validator {
  return (value, state) => {
    if (!isLeftOut(value, validator, state)) return validator(value, state);
    if (!state.skipsDefaults) return validator(make(), state);
    return need ? undefined : validator(undefined, state);
  };
}
