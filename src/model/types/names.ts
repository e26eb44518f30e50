import { groupBy } from '../../base/collections.js';
import { distinctNames } from '../../text/distinct-names.js';
import { camelCase, capitalize, stemOf } from '../../text/words.js';
import type { NamedType } from './graph.js';

/**
 * The prefixes, from its file and folders, that could tell a type from others of the same name,
 * shortest first.
 */
function qualifiersOf(file: string): string[] {
  const folders = file.split('/').slice(0, -1).reverse();
  const stem = stemOf(file.replace(/\.d(?=\.[cm]?ts$)/, ''));
  const paths = folders.map((_, at) => [...folders.slice(0, at + 1).reverse(), stem].join(' '));
  return [stem, folders[0] ?? '', ...paths].map((words) =>
    capitalize(camelCase(words)).replace(/^\p{N}/u, '_$&'),
  );
}

/**
 * A unique name for each type, by id. Types that share a name all get a prefix from their file or
 * folder, as in `AdminUser` and `ShopUser`, and a third one renames only those that it clashes with.
 * Those of one file are numbered.
 */
export function uniqueNames(
  types: Iterable<Pick<NamedType, 'id' | 'name' | 'file'>>,
): Map<string, string> {
  const all = [...types];
  const byName = groupBy(all, ({ name }) => name);
  const shared = all.filter(({ name }) => byName.get(name)!.length > 1);
  const qualified = distinctNames(
    shared,
    ({ id, name, file }, step) => {
      const qualifiers = qualifiersOf(file);
      const qualifier = qualifiers[step];
      if (qualifier !== undefined) return qualifier + capitalize(name);
      const namesakes = byName.get(name)!;
      const before = namesakes.filter((other) => other.id < id).length;
      const count = before + 1 + (step - qualifiers.length) * namesakes.length;
      return `${name}${/\d$/.test(name) ? '_' : ''}${count}`;
    },
    byName.keys(),
  );
  return new Map(all.map((type) => [type.id, qualified.get(type) ?? type.name]));
}
