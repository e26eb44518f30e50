import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { page, PAGES } from '../support/manual.js';
import { REPO } from '../support/project.js';

const proseOf = (name: string) => page(name).replace(/^```.*?^```/gms, '');

const anchorsOf = (name: string) =>
  [...proseOf(name).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

const linksIn = (name: string) =>
  [...proseOf(name).matchAll(/(?:\]\(|src=")(?!http)([^)#"]*)(?:#([^)]+))?[)"]/g)].map(
    ([, file, anchor]) => ({ from: name, file: file ? join(dirname(name), file) : name, anchor }),
  );

test('every link leads to a file, and to a heading in it', () => {
  const links = [...PAGES, 'CONTRIBUTING.md'].flatMap(linksIn);
  expect(links.length).toBeGreaterThan(100);
  expect(
    links.filter(
      ({ file, anchor }) =>
        !existsSync(join(REPO, file)) || (anchor && !anchorsOf(file).includes(anchor)),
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
