import type { ModelArgument } from '../../model/route.js';

type Given = ModelArgument['given'][number];

/** What one parameter of a finder gets. `keys` are those of a destructured one that have tags. */
export type FinderParameter =
  | { gets: 'value' | 'nothing' }
  | { gets: 'hints'; keys: Given[] }
  | { gets: 'given'; given: Given };

/** Of the parameters that no tag names, the first gets the route parameter's value and the second the hints. */
export function finderParameters({ finder, given }: ModelArgument): FinderParameter[] {
  const left: FinderParameter[] = [{ gets: 'value' }, { gets: 'hints', keys: [] }];
  const parameters: FinderParameter[] = [];
  const isNeeded = (index: number): boolean =>
    given.some((each) => each.index >= index) ||
    (left.length > 0 && index < (finder.length ?? Infinity));
  for (let index = 0; isNeeded(index); index++) {
    const own = given.filter((each) => each.index === index);
    if (own.length === 0) parameters.push(left.shift() ?? { gets: 'nothing' });
    else if (own[0]!.key === undefined) parameters.push({ gets: 'given', given: own[0]! });
    else parameters.push({ gets: 'hints', keys: own });
  }
  return parameters;
}
