import type { Rule } from './rules.js';

function integerFormat(least: bigint, most: bigint): Rule {
  return {
    message: `must be from ${least} to ${most}`,
    test: (n) => (typeof n !== 'number' && typeof n !== 'bigint') || (n >= least && n <= most),
  };
}

const ONE = BigInt(1);

/** For `int32` and the like. */
export const signed = (bits: number): Rule => integerFormat(-ONE << BigInt(bits - 1), (ONE << BigInt(bits - 1)) - ONE);
export const unsigned = (bits: number): Rule => integerFormat(BigInt(0), (ONE << BigInt(bits)) - ONE);

function dateRule(message: string, test: (time: number) => boolean): Rule {
  return { message, test: (value) => !(value instanceof Date) || test(value.getTime()) };
}

export const notBefore = (first: string): Rule =>
  dateRule(`must not be before ${first}`, (at) => at >= Date.parse(first));
export const notAfter = (last: string): Rule => dateRule(`must not be after ${last}`, (at) => at <= Date.parse(last));
