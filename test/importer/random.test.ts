import { expect, test } from 'vitest';
import { imported } from './importing.js';
import { randomApp } from './random-app.js';

// IMPORT_SEEDS=100-600 runs others.
const [first, last] = (process.env.IMPORT_SEEDS ?? '1-8').split('-').map(Number);
const seeds = Array.from({ length: last - first + 1 }, (_, index) => first + index);
const counts = { imported: 0, left: 0 };

test.each(seeds)('random app %i routes as before', async (seed) => {
  const { files, ...app } = randomApp(seed);
  const result = await imported(files, { ...app, environments: ['production', 'test'] });
  counts.imported += result.imported.length;
  counts.left += result.left.length;
});

test('the random apps have many routes that are imported, and many that must not be', () => {
  expect(counts.imported).toBeGreaterThan(2 * seeds.length);
  expect(counts.left).toBeGreaterThan(seeds.length);
});
