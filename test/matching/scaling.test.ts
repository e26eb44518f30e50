import { expect, test } from 'vitest';
import { parsePath } from '../../src/model/path/syntax.js';
import { Problems } from '../../src/model/problem.js';
import type { Route } from '../../src/model/route.js';
import { arrange } from '../../src/matching/arrange.js';

test('ten times the routes under one prefix take about ten times the work to order and check', () => {
  const workFor = (count: number) => {
    let reads = 0;
    const paths = Array.from({ length: count }, (_, index) => [
      `/api/a${index}/x`,
      `/api/{id}/b${index}`,
      `/api/a${index}/{id}/y`,
    ]).flat();
    const routes = [...paths, '/api/{rest*}'].map((path) => ({
      methods: ['GET'],
      segments: parsePath(path)[0],
      priority: 0,
      when: [],
    }));
    const counted = routes.map(
      (route) => new Proxy(route, { get: (target, key) => (reads++, target[key]) }),
    );
    expect(arrange(counted as Route[], false, new Problems()).routes).toHaveLength(count * 3 + 1);
    return reads;
  };
  expect(workFor(2000) / workFor(200)).toBeLessThan(11);
});
