import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { doc, docroute, REPO, scanned } from '../support/project.js';

const registry = new docroute.TagRegistry();
const tags = [...registry];
const page = readFileSync(join(REPO, 'docs/reference/tags.md'), 'utf8');

it('describes every built-in tag, with an example of that tag', () => {
  const lacking = tags.filter(
    ({ name, help }) => !help?.description || !new RegExp(`^@${name}\\b`).test(help.example ?? ''),
  );
  expect(lacking.map(({ name }) => name)).toEqual([]);
});

it('has examples that are well written', async () => {
  const source = tags.map(({ help, scope }, index) =>
    scope === 'class'
      ? `${doc(help!.example!)}export class C${index} {}\n`
      : `${doc(`@get /${index}/{id}`, help!.example!)}export function f${index}() {}\n`,
  );
  const { codes } = await scanned(source.join(''));
  const ofSpelling = ['tag-syntax', 'invalid-tag', 'unknown-key', 'unknown-tag', 'tag-scope'];
  expect(codes.filter((code) => ofSpelling.includes(code))).toEqual([]);
});

it("agrees with the manual's tables on each tag, and on where it may stand", () => {
  const SCOPES: Record<string, string> = { C: 'class', F: 'function', 'C F': 'both' };
  const rows = page.matchAll(/^\| (`@.*?) +\| (C F|C|F) +\|/gm);
  const inTables = [...rows].flatMap(([, names, on]) =>
    names!.match(/(?<=`@)\w+/g)!.map((name) => [name, SCOPES[on!]] as const),
  );
  const inProse = [...page.matchAll(/`@(\w+)` \(C\)/g)].map(
    ([, name]) => [name!, 'class'] as const,
  );
  const documented = [...inTables, ...inProse];
  const declared = documented.map(([name]) => [
    name,
    registry.get(name)?.scope ?? (registry.get(name) && 'both'),
  ]);
  expect(declared).toEqual(documented);
  expect(tags.map(({ name }) => name).filter((name) => !page.includes(`\`@${name}`))).toEqual([]);
});
