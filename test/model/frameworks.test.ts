import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { targetNamed } from '../../src/emit/targets/index.js';
import { FRAMEWORKS } from '../../src/model/frameworks/index.js';
import { TARGETS } from '../support/project.js';

const described = Object.values(FRAMEWORKS).flatMap(({ targets }) => Object.keys(targets));

test('the conformance suite runs on every described target', () => {
  expect(TARGETS).toEqual(described);
});

test.each(described)('%s has support code of its own', (name) => {
  const own = targetNamed(name).folders.filter((folder) => folder !== 'shared');
  expect(own).not.toEqual([]);
  for (const folder of own)
    expect(existsSync(new URL(`../../templates/${folder}`, import.meta.url)), folder).toBe(true);
});
