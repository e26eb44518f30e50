import { groupBy } from '../../base/collections.js';
import { camelCase, capitalize, stemOf } from '../../text/words.js';
import type { NamedType } from './graph.js';

/**
 * The prefixes, from its file and folders, that could tell a type from others of the same name,
 * shortest first.
 */
function qualifiersOf({ file }: Pick<NamedType, 'file'>): string[] {
  const folders = file.split('/').slice(0, -1).reverse();
  const stem = stemOf(file.replace(/\.d(?=\.[cm]?ts$)/, ''));
  const paths = folders.map((_, at) => [...folders.slice(0, at + 1).reverse(), stem].join(' '));
  return [stem, folders[0] ?? '', ...paths].map((words) =>
    capitalize(camelCase(words)).replace(/^\p{N}/u, '_$&'),
  );
}

/**
 * A unique name for each type, by id. Types that share a name all get a prefix from their file or
 * folder, as in `AdminUser` and `ShopUser`, so the order in which they are met does not matter.
 */
export function uniqueNames(
  types: Iterable<Pick<NamedType, 'id' | 'name' | 'file'>>,
): Map<string, string> {
  const names = new Map<string, string>();
  const taken = new Set<string>();
  const shared = new Set<string>();
  const all = [...types];
  for (const { id, name } of all) {
    (taken.has(name) ? shared : taken).add(name);
    names.set(id, name);
  }
  const byName = groupBy(
    all.filter(({ name }) => shared.has(name)),
    ({ name }) => name,
  );
  for (const name of [...shared].sort()) {
    const namesakes = byName.get(name)!.sort((a, b) => (a.id < b.id ? -1 : 1));
    const qualifiers = namesakes.map(qualifiersOf);
    const tries = qualifiers[0]!.map((_, at) =>
      qualifiers.map((own) => `${own[at] ?? own.at(-1)}${capitalize(name)}`),
    );
    const chosen = tries.find(
      (all) => new Set(all).size === all.length && !all.some((each) => taken.has(each)),
    );
    let count = 0;
    namesakes.forEach(({ id }, index) => {
      let own = chosen?.[index];
      while (own === undefined || taken.has(own))
        own = `${name}${/\d$/.test(name) ? '_' : ''}${++count}`;
      taken.add(own);
      names.set(id, own);
    });
  }
  return names;
}
