import { baseOf, originFor, type UrlOptions } from './origins.js';
import { fill, namesIn, type Address } from './paths.js';

export type Value = string | number | bigint | boolean;

export type Query = Record<string, Value | readonly Value[] | null | undefined>;

export function buildUrl(
  routes: Record<string, Address[]>,
  name: string,
  params: object = {},
  query: Query = {},
  options: UrlOptions = {},
): string {
  const addresses = Object.prototype.hasOwnProperty.call(routes, name) ? routes[name] : undefined;
  if (!addresses) throw new Error(`There is no route named "${name}".`);
  const entries = Object.entries(params as Record<string, Value | null | undefined>);
  const given = new Map(
    entries.flatMap(([key, value]) =>
      value === undefined || value === null ? [] : [[key, String(value)] as const],
    ),
  );
  const pairs = Object.entries(query).flatMap(([key, value]) =>
    [value ?? []]
      .flat()
      .map((item) => `${encodeURIComponent(key)}=${encodeURIComponent(String(item))}`),
  );

  const { fragment = '' } = options;
  const search = pairs.length > 0 ? `?${pairs.join('&')}` : '';
  const hash = fragment === '' ? '' : `#${encodeURI(String(fragment)).replace(/#/g, '%23')}`;

  // Of a route's paths, the first that uses the most of the given parameters is tried first.
  const uses = (address: Address): number =>
    namesIn(address).filter((key) => given.has(key)).length;
  const most = Math.max(...addresses.map(uses));
  const reasons: string[] = [];
  for (const address of addresses.filter((candidate) => uses(candidate) === most)) {
    try {
      const base = baseOf(options);
      const { path, host } = fill(address, addresses, given);
      return originFor(address, host, base) + path + search + hash;
    } catch (error) {
      reasons.push((error as Error).message);
    }
  }
  // That another path lacks a parameter says least.
  const reason = reasons.find((each) => !each.endsWith(' is missing')) ?? reasons[0];
  throw new Error(`Cannot build the URL of "${name}": ${String(reason)}.`);
}
