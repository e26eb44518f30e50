import { expect, test } from 'vitest';
import { Ledger } from '../../src/cache/ledger.js';
import { comparePositions, layOut } from '../../src/emit/routes/layout.js';
import { namedRoutesOf } from '../../src/emit/files/urls-file.js';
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
    .map((island) => island.map(({ file }) => file).join(''))
    .join(' ');

test('files stand apart unless their routes can share a request or a name', () => {
  expect(grouped({ a: ['/', '/api'], b: ['/api/b/{id}'], c: ['/api/b/{id}/c'] })).toBe('a b c');
  expect(grouped({ a: ['/{lang}/a'], b: ['/{lang}/b'], c: ['/en/A'] })).toBe('ac b');
  expect(grouped({ a: ['/a/{rest*}'], b: ['/b'], c: ['/a'], d: ['/a/b/c'] })).toBe('acd b');
  expect(grouped({ a: ['/a/{id?}'], b: ['/a'], c: ['/a/b/c'] })).toBe('ab c');
  const named = (path: string) => [{ path, name: 'show' }];
  expect(grouped({ a: named('/a'), b: ['/b'], c: named('/c') })).toBe('ac b');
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
    return sectionOf(`f${file}`, specs);
  });
}

test('islands give the order, layout, URLs and problems that one whole table does', () => {
  const label = ({ route, segments }) => `${route.action} ${route.serial} ${formatPath(segments)}`;
  const outcomeOf = (islands, forms, problems: Problems) => ({
    order: forms.map(label),
    after: islands
      .flatMap((island) => island.forms)
      .map((form) => `${label(form)} < ${form.after.map(label).sort()}`)
      .sort(),
    layout: islands
      .flatMap((island) => layOut(island.forms, true))
      .sort(comparePositions)
      .map(({ blocks, ...position }) => [position, blocks.map((it) => it.forms.map(label).sort())]),
    urls: problems.list().some(({ code }) => code === 'duplicate-name')
      ? undefined
      : islands.flatMap(({ routes }) => namedRoutesOf(routes)).sort(),
    problems: [...problems.list(), ...problems.notes()].map(({ code, file, line }) => ({
      code,
      file,
      line,
    })),
  });
  let divided = 0;
  for (let seed = 1; seed <= 400; seed++) {
    const sections = randomSections(seed);
    const [found, expected] = [new Problems(), new Problems()];
    const table = new Assembler().tableOf({ sections, envDecided: false }, found);
    const declared = sections.flatMap((section) => section.open());
    const whole = arrange(declared, false, expected);
    const islands = table.islands.map((island) => island.open());
    expect(outcomeOf(islands, table.forms, found), `seed ${seed}`).toEqual(
      outcomeOf([whole], whole.forms, expected),
    );
    if (islands.length > 2 && islands.length < 10) divided++;
  }
  expect(divided).toBeGreaterThan(100);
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
