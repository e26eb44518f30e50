import { deserialize, serialize } from 'node:v8';
import { expect, test } from 'vitest';
import { Ledger } from '../../src/cache/ledger.js';

/** Each run is a new ledger that is read from the last one's list, as in a new process. */
function runs() {
  let stored = new Ledger().store();
  return (disk: Record<string, string>) => {
    const log: string[] = [];
    const ledger = new Ledger(deserialize(serialize(stored)));
    ledger.begin();
    const file = ledger.fact('file', (name) => (log.push(name), disk[name]));
    const size = ledger.derived('size', (name) => String(ledger.ask(file, name).length));
    const page = ledger.derived('page', () => {
      log.push('page');
      return { size: ledger.ask(size, ledger.ask(file, 'index')) };
    });
    const value = ledger.ask(page);
    stored = ledger.store();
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
