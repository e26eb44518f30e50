// One suite for all targets. Each file in topics/ adds its tests, and they share one build a target.
import { readdirSync } from 'node:fs';
import { parse } from 'node:path';
import { describe } from 'vitest';
import { TARGETS } from '../support/project.js';
import { suiteFor, type Suite } from './suite.js';

const topics = new Map<string, (suite: Suite) => void>();
for (const file of readdirSync(new URL('topics', import.meta.url)).sort()) {
  const { name } = parse(file);
  topics.set(name, (await import(`./topics/${name}.ts`)).default);
}

describe.each(TARGETS)('%s', (target) => {
  const suite = suiteFor(target);
  for (const [name, addTests] of topics) describe(name, () => addTests(suite));
});
