import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { page, PAGES } from '../support/manual.js';
import { REPO } from '../support/project.js';
import { anchorsIn, mistakesIn, targetsIn } from './markdown.js';

const RENDERED = [...PAGES, 'CONTRIBUTING.md'];

const linksIn = (name: string) =>
  targetsIn(page(name))
    .filter((target) => !/^[a-z]+:/.test(target))
    .map((target) => target.split('#'))
    .map(([file, anchor]) => ({
      from: name,
      file: file ? join(dirname(name), file) : name,
      anchor,
    }));

test('every page renders as it was meant', () => {
  expect(RENDERED.flatMap((name) => mistakesIn(page(name)).map((it) => `${name}: ${it}`))).toEqual(
    [],
  );
});

test.each([
  ['```ts\na\n```\n```\n\n| a |\n| - |', 'a stray fence'],
  ['```ts\na\n\nProse.\n\n```ts\nb\n```', 'a stray fence'],
  ['```ts\na\n\nProse.', 'a stray fence'],
  ['| a |\n| - |\n| `x | y` |', 'a row with the wrong number of cells'],
  ['| a |\n| - |\n\n| b |', 'markup that is shown as text'],
  ['A `name that is not closed.', 'markup that is shown as text'],
  ['It returns Page<User>.', 'text that is hidden as HTML'],
])('%j counts as %s', (markdown, mistake) => {
  expect(mistakesIn(markdown)[0]).toContain(mistake);
});

test('every link leads to a file, and to a heading in it', () => {
  const links = RENDERED.flatMap(linksIn);
  const anchors = new Map(RENDERED.map((name) => [name, anchorsIn(page(name))]));
  expect(links.length).toBeGreaterThan(100);
  expect(
    links.filter(
      ({ file, anchor }) =>
        !existsSync(join(REPO, file)) || (anchor && !anchors.get(file)?.includes(anchor)),
    ),
  ).toEqual([]);
});

test('the README links to every page', () => {
  const linked = ['README.md', ...linksIn('README.md').map(({ file }) => file)];
  expect(PAGES.filter((name) => !linked.includes(name))).toEqual([]);
});

test('every page that the code names exists', () => {
  const named = ['src', 'bench', 'scripts'].flatMap((folder) =>
    readdirSync(join(REPO, folder), { recursive: folder === 'src', encoding: 'utf8' })
      .filter((name) => /\.[jt]s$/.test(name))
      .flatMap((name) => page(`${folder}/${name}`).match(/\bdocs\/[\w/-]+\.md/g) ?? []),
  );
  expect(named).not.toEqual([]);
  expect(named.filter((name) => !PAGES.includes(name))).toEqual([]);
});
