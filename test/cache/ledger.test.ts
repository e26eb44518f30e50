import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Ledger } from '../../src/cache/ledger.js';
import { pack, unpack } from '../../src/cache/packing.js';

test('packing keeps any plain data', () => {
  const key = fc.oneof(fc.string(), fc.constantFrom('__proto__', '"}; throw 1; ({"', '\ud800'));
  fc.assert(
    fc.property(fc.array(fc.anything({ key, maxKeys: 60, maxDepth: 2 })), (data) => {
      expect(unpack(pack(data))).toStrictEqual(data);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('packing keeps which objects are the same, and refuses what it would lose', () => {
  const place = { line: 1 };
  const [a, b, c] = unpack(pack([place, place, { line: 1 }])) as object[];
  expect([a === b, a === c]).toEqual([true, false]);
  expect(() => pack([new Map()])).toThrow(TypeError);
  expect(() => pack([() => 1])).toThrow(TypeError);
});

/** Each run is a new ledger that is read from the last one's list, as in a new process. */
function runs() {
  let stored = new Ledger().list();
  return (disk: Record<string, string>) => {
    const log: string[] = [];
    const { index, bodies } = JSON.parse(JSON.stringify(stored));
    const ledger = new Ledger(index, bodies);
    ledger.begin();
    const file = ledger.fact('file', (name) => (log.push(name), disk[name]));
    const size = ledger.derived('size', (name) => String(ledger.ask(file, name).length));
    const page = ledger.derived('page', () => {
      log.push('page');
      return { size: ledger.ask(size, ledger.ask(file, 'index')) };
    });
    const value = ledger.ask(page);
    stored = ledger.list();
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
