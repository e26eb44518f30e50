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

export function namesIn({ host = '', path }: Address): string[] {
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
function checkSegment(
  address: Address,
  all: Address[],
  index: number,
  text: string,
  values: string[],
): void {
  const own = address.path.split('/').slice(1);
  const segment = own[index] ?? '';
  if (
    values.length > 1 &&
    readBack(segment, text, address)?.some((value, at) => value !== values[at])
  )
    throw new Error(`"${text}" would be read back as other values of ${segment}`);
  for (const other of all) {
    const theirs = other.path.split('/').slice(1);
    const longer = theirs[index] ?? '';
    const plain = segment.replace('?}', '}');
    const isRival =
      other.host === address.host &&
      longer.length > segment.length &&
      longer.includes(plain) &&
      own.every(
        (each, at) => at === index || each.replace('?}', '}') === theirs[at]?.replace('?}', '}'),
      );
    if (isRival && readBack(longer, text, other))
      throw new Error(`"${text}" would be read back as ${longer}`);
  }
}

/** The path, and the host where the route has one. Throws what stops it from matching. */
export function fill(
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
  if (texts.includes('.') || texts.includes('..'))
    throw new Error('a segment cannot be "." or ".."');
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
  if (!host && address.variable)
    throw new Error(`the environment variable ${address.variable} is not set`);
  return { path, host };
}
