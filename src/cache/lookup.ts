import { remember } from '../base/collections.js';
import type { MemoValue, Memo } from './memo.js';

/** The part of a map that can be read one key at a time. */
export interface Lookup<Value> {
  get(key: string): Value | undefined;
  has(key: string): boolean;
  keys(): Iterable<string>;
}

/**
 * A memoized map that is made from many files, such as the providers by token. A caller depends only on
 * the keys that it reads. `make` runs as a query of the memo, and no value may be empty text.
 */
export function lookupOf<Value extends MemoValue>(
  memo: Memo,
  name: string,
  make: () => Iterable<[string, Value]>,
): Lookup<Value> {
  const all = memo.query(name, () => [...make()]);
  const maps = new WeakMap<object, Map<string, Value>>();
  const whole = (): Map<string, Value> => {
    const entries = memo.get(all);
    return remember(maps, entries, () => new Map(entries));
  };
  const one = memo.query(`${name} by key`, (key) => whole().get(key) ?? '');
  return {
    get: (key) => memo.get(one, key) || undefined,
    has: (key) => memo.hashOf(one, key) !== '',
    keys: () => whole().keys(),
  };
}
