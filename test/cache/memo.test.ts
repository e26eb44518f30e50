import { deserialize, serialize } from 'node:v8';
import { expect, test } from 'vitest';
import { Memo } from '../../src/cache/memo.js';

/** Each run is a new memo that is read from the last one's list, as in a new process. */
function runs() {
  let stored = new Memo().store();
  return (disk: Record<string, string>) => {
    const log: string[] = [];
    const memo = new Memo(deserialize(serialize(stored)));
    memo.begin();
    const file = memo.input('file', (name) => (log.push(name), disk[name]));
    const size = memo.query('size', (name) => String(memo.get(file, name).length));
    const page = memo.query('page', () => {
      log.push('page');
      return { size: memo.get(size, memo.get(file, 'index')) };
    });
    const value = memo.get(page);
    stored = memo.store();
    return { value, log: log.join(' ') };
  };
}

test('an answer is worked out again only when one that it rests on is different', () => {
  const run = runs();
  expect(run({ index: 'a', a: 'one' })).toEqual({ value: { size: '3' }, log: 'page index a' });
  expect(run({ index: 'a', a: 'two' })).toEqual({ value: { size: '3' }, log: 'index a' });
  expect(run({ index: 'a', a: 'four' })).toEqual({ value: { size: '4' }, log: 'index a page' });
  // Nothing leads to a any more, so it is not looked at.
  expect(run({ index: 'b', b: 'x' })).toEqual({ value: { size: '1' }, log: 'index page b' });
});
