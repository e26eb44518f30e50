import type { Rule } from './rules.js';

/** The same number for equal values. Each object is read once, however many lists are around it. */
function numberFor(value: unknown, seen: Map<unknown, number>): number {
  const isObject = typeof value === 'object' && value !== null;
  let known = isObject ? seen.get(value) : undefined;
  if (known !== undefined) return known;
  let content: unknown = isObject ? value : `${typeof value} ${value as string}`;
  if (value instanceof Date) content = `date ${value.getTime()}`;
  else if (Array.isArray(value)) content = `[${value.map((item) => numberFor(item, seen)).join()}`;
  else if (isObject && !(Symbol.toStringTag in value)) {
    const pairs = Object.entries(value).map(([key, item]) => `${numberFor(key, seen)}:${numberFor(item, seen)}`);
    content = `{${pairs.sort().join()}`;
  }
  known = seen.get(content) ?? seen.size;
  seen.set(content, known);
  if (isObject) seen.set(value, known);
  return known;
}

export const uniqueItems: Rule = {
  message: 'must not hold the same item twice',
  test(value, _sent, { memo }) {
    if (!Array.isArray(value)) return true;
    const seen = (memo.get(uniqueItems) as Map<unknown, number> | undefined) ?? new Map<unknown, number>();
    memo.set(uniqueItems, seen);
    return new Set(value.map((item) => numberFor(item, seen))).size === value.length;
  },
};
