export type Value = string | number | bigint | boolean;

export type Query = Record<string, Value | readonly Value[] | null | undefined>;

/** One path of a named route. */
export interface Address {
  path: string;
  where?: Record<string, RegExp>;
  defaults?: Record<string, string>;
  host?: string;
  /** The environment variable that holds the host. */
  variable?: string;
  scheme?: string;
  port?: number;
}

const PLACEHOLDER = /\{([^}?*]+)([?*]?)\}/g;

function namesIn({ host = '', path }: Address): string[] {
  return [...(host + path).matchAll(PLACEHOLDER)].map(([, name = '']) => name);
}

/** The path, with the origin where the route has a host. Throws what stops it from matching. */
function fill(address: Address, given: Map<string, string>): string {
  const defaults = new Map(Object.entries(address.defaults ?? {}));
  const patterns = new Map(Object.entries(address.where ?? {}));
  const valueOf = (name: string, mayBeEmpty = false): string => {
    const value = given.get(name) ?? defaults.get(name) ?? '';
    if (value === '' && !mayBeEmpty) throw new Error(`the parameter "${name}" is missing`);
    const pattern = patterns.get(name);
    if (pattern && !pattern.test(value))
      throw new Error(`"${value}" does not match ${String(pattern)}, the pattern of "${name}"`);
    return value;
  };

  const segments = address.path.split('/').slice(1);
  // Optional parameters at the end are left out as long as they have no value.
  for (let last = segments.pop(); last !== undefined; last = segments.pop()) {
    if (last.endsWith('?}') && !given.has(last.slice(1, -2))) continue;
    segments.push(last);
    break;
  }
  const texts = segments.flatMap((segment) => {
    if (segment.endsWith('*}')) {
      const rest = valueOf(segment.slice(1, -2), true);
      if (rest.startsWith('/')) throw new Error(`"${rest}" starts with a slash`);
      return rest === '' ? [] : rest.split('/');
    }
    let end = 0;
    return segment.replace(PLACEHOLDER, (whole, name: string, _mark, at: number) => {
      const value = valueOf(name);
      const separator = end > 0 ? segment.slice(end, at) : '';
      end = at + whole.length;
      if (
        separator &&
        !patterns.has(name) &&
        (separator.slice(1) + value).toLowerCase().includes(separator.toLowerCase())
      ) {
        throw new Error(`"${name}" cannot hold "${separator}", which divides its segment`);
      }
      return value;
    });
  });
  if (texts.includes('.') || texts.includes('..'))
    throw new Error('a segment cannot be "." or ".."');
  const path = `/${texts.map((text) => encodeURIComponent(text).replace(/%40/g, '@').replace(/%3A/g, ':')).join('/')}`;

  const runtime = globalThis as { process?: { env?: Record<string, string | undefined> } };
  const configured = address.variable && runtime.process?.env?.[address.variable];
  const host =
    configured ||
    address.host?.replace(PLACEHOLDER, (_whole, name: string) => {
      const value = valueOf(name);
      if (!(patterns.has(name) ? /^[\w.-]+$/ : /^[\w-]+$/).test(value))
        throw new Error(`"${value}" cannot be part of a host name`);
      return value;
    });
  if (!host && address.variable)
    throw new Error(`the environment variable ${address.variable} is not set`);
  if (!host) return path;
  return `${address.scheme ? `${address.scheme}:` : ''}//${host}${address.port ? `:${address.port}` : ''}${path}`;
}

export function buildUrl(
  routes: Record<string, Address[]>,
  name: string,
  params: object = {},
  query: Query = {},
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

  // Of a route's paths, the first that uses the most of the given parameters is tried first.
  const uses = (address: Address): number =>
    namesIn(address).filter((key) => given.has(key)).length;
  const most = Math.max(...addresses.map(uses));
  let reason: unknown;
  for (const address of addresses.filter((candidate) => uses(candidate) === most)) {
    try {
      return fill(address, given) + (pairs.length > 0 ? `?${pairs.join('&')}` : '');
    } catch (error) {
      reason ??= error;
    }
  }
  throw new Error(`Cannot build the URL of "${name}": ${(reason as Error).message}.`);
}
