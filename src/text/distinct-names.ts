import { groupBy } from '../base/collections.js';

/**
 * Gives each item the first of its candidate names that no other item has asked for. Where two ask
 * for one name, neither gets it, and both move on to their next. So a further item can make another
 * take a longer name, but cannot take its name over, and the order of the items does not matter.
 *
 * `candidateOf` has to give a new name at some step, such as one with a number. `taken` holds the
 * names that are not to be had, and `keyOf` says which names count as the same.
 */
export function distinctNames<Item>(
  items: Iterable<Item>,
  candidateOf: (item: Item, step: number) => string,
  taken: Iterable<string>,
  keyOf: (name: string) => string = (name) => name,
): Map<Item, string> {
  const closed = new Set([...taken].map(keyOf));
  const claims = [...items].map((item) => ({ item, step: 0, name: candidateOf(item, 0) }));
  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    for (const [key, rivals] of groupBy(claims, ({ name }) => keyOf(name))) {
      if (rivals.length === 1 && !closed.has(key)) continue;
      isSettled = false;
      closed.add(key);
      for (const claim of rivals) claim.name = candidateOf(claim.item, ++claim.step);
    }
  }
  return new Map(claims.map(({ item, name }) => [item, name]));
}
