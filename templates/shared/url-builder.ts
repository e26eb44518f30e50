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
    entries.flatMap(([key, value]) => (value === undefined || value === null ? [] : [[key, String(value)] as const])),
  );
  const pairs = Object.entries(query).flatMap(([key, value]) =>
    [value ?? []].flat().map((item) => `${encodeURIComponent(key)}=${encodeURIComponent(String(item))}`),
  );

  const { fragment = '' } = options;
  const search = pairs.length > 0 ? `?${pairs.join('&')}` : '';
  const hash = fragment === '' ? '' : `#${encodeURI(String(fragment)).replace(/#/g, '%23')}`;

  // Of a route's paths, the first that uses the most of the given parameters is tried first.
  const uses = (address: Address): number => namesIn(address).filter((key) => given.has(key)).length;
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

/** One path of a named route. */
export interface Address {
  path: string;
  where?: Record<string, RegExp>;
  defaults?: Record<string, string>;
  host?: string;
  /** The environment variable that holds the host. */
  variable?: string;
  /** The schemes that it answers, the better one first. */
  schemes?: string[];
  port?: number;
}

const PLACEHOLDER = /\{([^}?*]+)([?*]?)\}/g;

function namesIn({ host = '', path }: Address): string[] {
  return [...(host + path).matchAll(PLACEHOLDER)].map(([, name = '']) => name);
}

/** The values that a server reads from a segment such as `{name}.{ext}`, or undefined where it does not fit. */
function readBack(segment: string, text: string, { where = {} }: Address): string[] | undefined {
  // Text and names take turns.
  const parts = segment.split(/\{([^}]+)\}/);
  const patterns = new Map(Object.entries(where));
  const escape = (literal = ''): string => literal.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const source = parts.map((part, index) => {
    if (index % 2 === 0) return escape(part);
    const separator = index > 1 ? escape(parts[index - 1]) : '';
    const free = separator ? `(?:(?!${separator})[^])+` : '[^]+';
    return `(?<p${index}>${patterns.get(part)?.source.slice(1, -1) ?? free})`;
  });
  const unicode = [...patterns].some(([name, { unicode }]) => unicode && parts.includes(name));
  const match = new RegExp(`^${source.join('')}$`, unicode ? 'u' : '').exec(text);
  if (!match) return undefined;
  const { groups = {} } = match as { groups?: Record<string, string> };
  return parts.flatMap((_, index) => (index % 2 === 1 ? (groups[`p${index}`] ?? '') : []));
}

/** Throws if the server would divide a segment otherwise, by this address or by a longer one of the route. */
function checkSegment(address: Address, all: Address[], index: number, text: string, values: string[]): void {
  const own = address.path.split('/').slice(1);
  const segment = own[index] ?? '';
  if (values.length > 1 && readBack(segment, text, address)?.some((value, at) => value !== values[at]))
    throw new Error(`"${text}" would be read back as other values of ${segment}`);
  for (const other of all) {
    const theirs = other.path.split('/').slice(1);
    const longer = theirs[index] ?? '';
    const plain = segment.replace('?}', '}');
    const isRival =
      other.host === address.host &&
      longer.length > segment.length &&
      longer.includes(plain) &&
      own.every((each, at) => at === index || each.replace('?}', '}') === theirs[at]?.replace('?}', '}'));
    if (isRival && readBack(longer, text, other)) throw new Error(`"${text}" would be read back as ${longer}`);
  }
}

/** The path, and the host where the route has one. Throws what stops it from matching. */
function fill(
  address: Address,
  all: Address[],
  given: Map<string, string>,
): { path: string; host: string | undefined } {
  const defaults = new Map(Object.entries(address.defaults ?? {}));
  const patterns = new Map(Object.entries(address.where ?? {}));
  const valueOf = (name: string, mayBeEmpty = false, flags = ''): string => {
    const value = given.get(name) ?? defaults.get(name) ?? '';
    if (value === '' && !mayBeEmpty) throw new Error(`the parameter "${name}" is missing`);
    const pattern = patterns.get(name);
    if (pattern && !new RegExp(pattern, pattern.flags + flags).test(value))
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
  const texts = segments.flatMap((segment, index) => {
    if (segment.endsWith('*}')) {
      const rest = valueOf(segment.slice(1, -2), true);
      if (rest.startsWith('/')) throw new Error(`"${rest}" starts with a slash`);
      return rest === '' ? [] : rest.split('/');
    }
    let end = 0;
    const values: string[] = [];
    const text = segment.replace(PLACEHOLDER, (whole, name: string, _mark, at: number) => {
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
      values.push(value);
      return value;
    });
    if (values.length > 0) checkSegment(address, all, index, text, values);
    return text;
  });
  if (texts.includes('.') || texts.includes('..')) throw new Error('a segment cannot be "." or ".."');
  const path = `/${texts.map((text) => encodeURIComponent(text).replace(/%40/g, '@').replace(/%3A/g, ':')).join('/')}`;

  const runtime = globalThis as { process?: { env?: Record<string, string | undefined> } };
  const configured = address.variable && runtime.process?.env?.[address.variable];
  const host =
    configured ||
    address.host?.replace(PLACEHOLDER, (_whole, name: string) => {
      // Hosts are matched in any letter case.
      const value = valueOf(name, false, 'i');
      if (!(patterns.has(name) ? /^[\w.-]+$/ : /^[\w-]+$/).test(value))
        throw new Error(`"${value}" cannot be part of a host name`);
      return value;
    });
  if (!host && address.variable) throw new Error(`the environment variable ${address.variable} is not set`);
  return { path, host };
}

/** A request of Express, Fastify, Koa, Hono, the Fetch API or Node. */
export type UrlRequest =
  | { protocol: string; headers: object }
  | { req: { url: string } }
  | { url: string }
  | { socket: object; headers: object };

/** `base` or `request` makes the URL absolute. A path in `base` goes before the route's. */
export type UrlOptions = { fragment?: string | number | undefined } & (
  { base?: string | { href: string } | undefined; request?: undefined } | { request: UrlRequest; base?: undefined }
);

/** What an absolute URL starts from. */
interface UrlBase {
  scheme: string;
  host: string;
  port: string | undefined;
  prefix: string;
}

const ORIGIN = /^([a-z][a-z\d+.-]*):\/\/(\[[\da-f:.]+\]|[\p{L}\p{N}_.-]+)(?::(\d+))?(?=[/?#]|$)([^?#]*)/iu;

function baseOf({ base, request }: UrlOptions): UrlBase | undefined {
  if (base !== undefined && request !== undefined) throw new Error('it takes a base or a request, not both');
  if (base === undefined && request === undefined) return undefined;
  const text = request ? requestOrigin(request) : typeof base === 'object' ? base?.href : base;
  const [whole, scheme = '', host = '', port, path = ''] = ORIGIN.exec(String(text)) ?? [];
  // A client writes the host, so a request's has to be a host and nothing more.
  if (request && (whole !== text || path !== '' || !/^(?:http|ws)s?$/i.test(scheme)))
    throw new Error(`the request's origin, ${JSON.stringify(text)}, is not a scheme and a host`);
  if (whole === undefined)
    throw new Error(`the base ${JSON.stringify(text)} is not an absolute URL such as https://example.com`);
  return { scheme: scheme.toLowerCase(), host, port, prefix: path.replace(/\/+$/, '') };
}

/** The scheme and host that the framework reports, so that forwarded ones count only where it trusts them. */
function requestOrigin(request: UrlRequest): string {
  const { protocol, app, url, req, socket, headers } = request as {
    protocol?: string;
    app?: { get?(setting: string): unknown };
    url?: string;
    req?: { url?: string };
    socket?: { encrypted?: boolean; remoteAddress?: string };
    headers?: Record<string, unknown>;
  };
  if (!protocol && !socket) return /^[^/]*\/\/[^/?#]*/.exec(url ?? req?.url ?? '')?.[0] ?? '';
  const [own = '', forwarded = ''] = [headers?.['host'] ?? headers?.[':authority'], headers?.['x-forwarded-host']].map(
    (value) => (typeof value === 'string' ? value : ''),
  );
  if (!protocol) return `${socket?.encrypted ? 'https' : 'http'}://${own}`;
  if (!app?.get) return `${protocol}://${(request as { host?: string }).host ?? ''}`;
  // Express 4 has no host with a port, so that is taken from the header which Express would read.
  const trusts = app.get('trust proxy fn') as ((address: unknown, hop: number) => boolean) | undefined;
  const isProxied = forwarded !== '' && trusts?.(socket?.remoteAddress, 0);
  return `${protocol}://${isProxied ? forwarded.replace(/\s*,.*/, '') : own}`;
}

/** What goes before the path. The route's own host, scheme and port win over those of the base. */
function originFor({ schemes, port }: Address, host: string | undefined, base: UrlBase | undefined): string {
  const scheme = base && (!schemes || schemes.includes(base.scheme)) ? base.scheme : schemes?.[0];
  const name = host || base?.host;
  if (!name) return '';
  // The base's port does not serve another scheme, and a host from the environment may bring its own.
  const keepsPort = scheme === base?.scheme && !/:\d+$/.test(name);
  const number = port ?? (keepsPort ? base?.port : undefined);
  return `${scheme ? `${scheme}:` : ''}//${name}${number ? `:${number}` : ''}${base?.prefix ?? ''}`;
}
