import { describe, expect, test } from 'vitest';
import { CONSTRAINT_NAMES, CONSTRAINTS } from '../../src/model/types/constraints.js';
import { FORMAT_NAMES, FORMATS } from '../../src/model/types/formats.js';
import * as addresses from '../../templates/shared/addresses.js';
import * as formats from '../../templates/shared/formats.js';
import * as ranges from '../../templates/shared/ranges.js';
import * as rules from '../../templates/shared/rules.js';
import * as unique from '../../templates/shared/unique-items.js';

const LIMITS = {
  flag: [true],
  number: [2],
  count: [2],
  step: [2],
  moment: ['2030-01-31T00:00:00.000Z'],
  pattern: ['^a+$'],
  format: FORMAT_NAMES.filter((name) => FORMATS[name].rule),
} as const;

const VALUES = {
  number: [1, 1.5, 2, 3, 1e20],
  string: ['a', 'a b', 'ab', '😀😀', 'aaa'],
  date: ['2030-01-30', '2030-01-31', '2030-02-01'].map((day) => new Date(day)),
  array: [[1], [1, 1], [1, 2, 3]],
};

interface Rule {
  test(value: unknown, sent: unknown, state: object): boolean;
}

const exported: Record<string, unknown> = {
  ...rules,
  ...formats,
  ...addresses,
  ...ranges,
  ...unique,
};

describe.each(CONSTRAINT_NAMES)('the run-time rule for @%s', (name) => {
  const { appliesTo, takes, rule, allows } = CONSTRAINTS[name];

  test.each([...LIMITS[takes]])('with %s does what the table says', (limit) => {
    const [helper, ...args] = rule(limit);
    const found = exported[helper];
    expect(typeof found).toBe(args.length === 0 ? 'object' : 'function');
    const made = (typeof found === 'function' ? found(...args) : found) as Rule;
    const passes = (value: unknown): boolean => made.test(value, value, { memo: new Map() });

    const own = VALUES[name === 'format' ? FORMATS[limit].appliesTo : appliesTo];
    expect(own.map(passes)).toContain(false);
    if (allows) expect(own.map(passes)).toEqual(own.map((value) => allows(value, limit)));
    const others = Object.values(VALUES).filter((values) => values !== own);
    expect(others.flat().map(passes)).not.toContain(false);
  });
});
