import { expect, test } from 'vitest';
import { Ledger } from '../../src/cache/ledger.js';
import { Shelf } from '../../src/cache/shelf.js';
import { planIslands } from '../../src/emit/plan.js';
import { routinesOf } from '../../src/emit/routes/route-files.js';
import { fastify } from '../../src/emit/targets/fastify.js';
import { arrange } from '../../src/matching/arrange.js';
import { islandsOf, reachOf } from '../../src/matching/islands.js';
import { completePath, formatPath } from '../../src/model/path/segments.js';
import { parsePath } from '../../src/model/path/syntax.js';
import { Problems } from '../../src/model/problem.js';
import { Assembler } from '../../src/table/assemble.js';
import { seeded } from '../support/edits.js';

/** One file's routes, from paths or from objects that have one. */
function sectionOf(file: string, specs: (string | object)[], onOpen = () => {}) {
  const controller = { name: file, file, line: 1 };
  const routes = specs
    .map((spec) => (typeof spec === 'string' ? { path: spec } : spec))
    .flatMap(({ path, ...more }, line) =>
      parsePath(path)
        .flatMap((segments) =>
          completePath(segments, { patternOf: ({ pattern }) => pattern, hasDefault: () => false }),
        )
        .map((segments) => ({
          methods: ['GET'],
          segments,
          prefixLength: 0,
          priority: 0,
          fallback: false,
          when: [],
          middleware: [],
          handler: { import: { from: file } },
          file: 'app',
          action: `${file}.${line}`,
          controller,
          place: { file, line, column: 1 },
          ...more,
        })),
    )
    .map((route, serial) => ({ ...route, serial }));
  const open = () => (onOpen(), routes);
  return { file, edition: JSON.stringify([file, specs]), reach: reachOf(routes), open };
}

const grouped = (files: Record<string, (string | object)[]>) =>
  islandsOf(Object.entries(files).map(([file, specs]) => sectionOf(file, specs)))
    .map(({ files, hosted }) =>
      [files, ...hosted].map((own) => own.map(({ file }) => file).join('')).join('<'),
    )
    .join(' ');

test('files stand apart unless their routes can share a request or a name', () => {
  expect(grouped({ a: ['/', '/api'], b: ['/api/b/{id}'], c: ['/api/b/{id}/c'] })).toBe('a b c');
  expect(grouped({ a: ['/{lang}/a'], b: ['/{lang}/b'], c: ['/en/A'] })).toBe('ac b');
  expect(grouped({ a: ['/a/{rest*}'], b: ['/b'], c: ['/a'], d: ['/a/b/c'] })).toBe('acd b');
  expect(grouped({ a: ['/a/{id?}'], b: ['/a'], c: ['/a/b/c'] })).toBe('ab c');
  const named = (path: string) => [{ path, name: 'show' }];
  expect(grouped({ a: named('/a'), b: ['/b'], c: named('/c') })).toBe('ac b');
  expect(grouped({ a: ['/k/c+d/2'], b: [...named('/k/a+b'), ...named('/k/c+d')] })).toBe('ab');
});

test('a fallback hosts the files under it, unless one of them could hide it', () => {
  const under = (prefix: string) => [{ path: `${prefix}/{rest*}`, fallback: true }];
  const others = { b: ['/x/b'], c: ['/x/c'], d: ['/y/d'] };
  expect(grouped({ a: under('/x'), ...others })).toBe('a<b<c d');
  expect(grouped({ a: under('/x'), ...others, e: under('') })).toBe('ae<b<c<d');
  expect(grouped({ a: under('/x/y'), b: ['/x/{all*}'], e: under(''), f: ['/f'] })).toBe('abe<f');
});

function randomSections(seed: number) {
  const { below, pick } = seeded(seed);
  const step = (at: number) =>
    below(at === 0 ? 25 : 4) > 0
      ? pick([...'abcdefghA'])
      : pick([`{p${at}}`, `{p${at}:\\d+}`, `v{p${at}}`, 'x\\:y']);
  const ending = () => (below(12) > 0 ? '' : pick(['/{last?}', '/{rest*}', '/{more:.+}.html']));
  const path = () => `/${Array.from({ length: 1 + below(3) }, (_, at) => step(at)).join('/')}`;
  return Array.from({ length: 10 }, (_, file) => {
    const handler = { action: `f${file}`, name: `n${below(60)}`, hasImpliedName: below(2) === 0 };
    const specs = Array.from({ length: 1 + below(3) }, () => ({
      path: path() + ending(),
      methods: pick([['GET'], ['POST'], ['GET', 'POST']]),
      priority: pick([0, 0, 0, 0, 1]),
      file: pick(['x', 'y']),
      ...(below(2) === 0 && handler),
    }));
    const fallback = { fallback: true, path: `${pick(['', '', path()])}/{rest*}` };
    if (below(12) === 0) specs[0] = { ...specs[0], ...fallback };
    return sectionOf(`f${file}`, specs);
  });
}

test('islands give the order, layout, URLs and problems that one whole table does', () => {
  const label = ({ route, segments }) => `${route.action} ${route.serial} ${formatPath(segments)}`;
  const target = { ...fastify, nestsRouters: true };
  const layoutOf = (planned) =>
    routinesOf(planned).map(({ file, parts }) => [
      file,
      ...parts.flatMap(({ island, index }) => {
        const { stretches, outOfOrder } = island.layout();
        return stretches[index].blocks.map(({ forms }) =>
          forms.map((form) => `${label(form)} ${outOfOrder.has(form)}`).sort(),
        );
      }),
    ]);
  const outcomeOf = (
    table,
    problems: Problems,
    planned = planIslands(table, target, {}, new Shelf('')),
  ) => ({
    order: table.forms.map(label),
    after: table.islands
      .flatMap((island) => [...island.open().forms, ...island.open().guests])
      .flatMap((form) => form.after.map((earlier) => `${label(earlier)} < ${label(form)}`))
      .filter((link, at, all) => all.indexOf(link) === at)
      .sort(),
    layout: layoutOf(planned),
    urls: problems.list().some(({ code }) => code === 'duplicate-name')
      ? undefined
      : planned.flatMap(({ plan }) => plan.named).sort(),
    problems: [...problems.list(), ...problems.notes()].map(({ code, file, line }) => ({
      code,
      file,
      line,
    })),
  });
  let [divided, hosting] = [0, 0];
  for (let seed = 1; seed <= 400; seed++) {
    const sections = randomSections(seed);
    const [found, expected] = [new Problems(), new Problems()];
    const table = new Assembler().tableOf({ sections, envDecided: false }, found);
    const declared = sections.flatMap((section) => section.open());
    const whole = arrange(declared, false, expected);
    const islands = [{ edition: '', open: () => whole }];
    expect(outcomeOf(table, found), `seed ${seed}`).toEqual(
      outcomeOf({ ...whole, islands, editions: table.editions }, expected),
    );
    if (table.islands.length > 2 && table.islands.length < 10) divided++;
    if (table.islands.some(({ host }) => host)) hosting++;
  }
  expect(Math.min(divided, hosting)).toBeGreaterThan(60);
});

test('a later process opens only the files that an edit can have changed, and still has all problems', () => {
  let stored = new Ledger().list();
  const run = (files: Record<string, string[]>) => {
    const { index, bodies } = JSON.parse(JSON.stringify(stored));
    const [ledger, problems] = [new Ledger(index, bodies), new Problems()];
    let opened = '';
    const sections = Object.entries(files).map(([file, paths]) =>
      sectionOf(file, paths, () => void (opened += file)),
    );
    const { size } = new Assembler(ledger).tableOf({ sections, envDecided: false }, problems);
    stored = ledger.list();
    return [opened, size, ...problems.list().map(({ code }) => code)];
  };
  const files = { a: ['/a/{id}'], b: ['/b', '/b'], c: ['/c'] };
  expect(run(files)).toEqual(['abc', 3, 'duplicate-route']);
  expect(run({ ...files, c: ['/c', '/d'] })).toEqual(['c', 4, 'duplicate-route']);
  expect(run({ ...files, c: ['/a/new'] })).toEqual(['ac', 3, 'duplicate-route']);
});
