import { unique } from '../../base/collections.js';
import { ANY_OTHER } from '../reading/language/operators.js';
import type { Environment } from '../reading/model.js';
import type { Chain } from './chains.js';

/** For a route that any unnamed environment has: the named ones that lack it. */
function excluded({ environments }: Chain, all: readonly Environment[]): string[] | undefined {
  if (!environments.includes(ANY_OTHER)) return undefined;
  return all.filter((name): name is string => name !== undefined && !environments.includes(name));
}

/** The names for a route's `@env`, which are none if it is always there. `!== 'production'` is `non-production`. */
export function environmentNames(chain: Chain, all: readonly Environment[]): string[] {
  const without = excluded(chain, all);
  if (!without) return chain.environments.filter((name) => name !== undefined);
  return without.length > 0 ? [`non-${without.join('-')}`] : [];
}

/** The code of the option `env` under which those names mean what the old tests did. */
export function environmentOption(
  chains: readonly Chain[],
  all: readonly Environment[],
  quote: string,
): string | undefined {
  const limited = chains.filter((chain) => environmentNames(chain, all).length > 0);
  if (limited.length === 0) return undefined;
  const text = (value: string): string => `${quote}${value}${quote}`;
  // `app.get('env')` and its like take a missing variable for development.
  const hasDefault = limited.some(
    ({ environments: own }) => own.includes(undefined) !== own.includes(ANY_OTHER),
  );
  const name = `process.env.NODE_ENV || ${text(hasDefault ? 'development' : '')}`;
  const items = unique(
    limited.map((chain) => {
      const without = excluded(chain, all);
      if (!without) return name;
      const subject = hasDefault ? `(${name})` : 'process.env.NODE_ENV';
      const test = without.map((each) => `${subject} !== ${text(each)}`).join(' && ');
      return `${test} ? ${text(environmentNames(chain, all)[0]!)} : ${text('')}`;
    }),
  );
  return items.length > 1 ? `[${items.join(', ')}]` : items[0];
}
