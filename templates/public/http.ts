export interface ReplyOptions<Status extends number | undefined = number | undefined> {
  status?: Status;
  /** A list gives the header several values. */
  headers?: Record<string, string | number | readonly string[] | undefined> | Headers | undefined;
  /** By name. `null` removes a cookie. */
  cookies?: Record<string, string | Cookie | null | undefined> | undefined;
}

/** A result with its status and headers. Make one with `reply` or `redirect`. */
export class Reply<Value = unknown, Status extends number | undefined = number | undefined> {
  readonly value: Value;
  /** Undefined leaves it to the route. */
  readonly status: Status;
  /** With names in lower case, and values that are safe to send. */
  readonly headers: readonly (readonly [name: string, value: string])[];

  constructor(value: Value, { status, headers = {}, cookies = {} }: ReplyOptions<Status>) {
    if (status !== undefined && !(Number.isInteger(status) && status >= 200 && status < 600))
      throw new RangeError(`${status} is not a status that a reply can have.`);
    const lines: [string, string][] = [];
    const add = (given: string | number | readonly string[] | undefined, key: string): void => {
      const name = token(key, 'header').toLowerCase();
      const texts = [given ?? []].flat().map((text) => escaped(String(text), /[^\t -~]+/g));
      if (name === 'set-cookie') for (const text of texts) lines.push([name, text]);
      else if (texts.length > 0) lines.push([name, texts.join(', ')]);
    };
    if (headers instanceof Headers) headers.forEach(add);
    else for (const [name, given] of Object.entries(headers)) add(given, name);
    for (const [name, cookie] of Object.entries(cookies))
      if (cookie !== undefined) lines.push(['set-cookie', cookieLine(name, cookie)]);

    this.value = value;
    this.status = status as Status;
    this.headers = lines;
    Object.defineProperty(this, Symbol.for('docroute.Reply'), { value: true });
  }
}

/** Sends `value` as any result is sent, with a status, headers or cookies. */
export function reply<Value, Status extends number | undefined = undefined>(
  value: Value,
  options: ReplyOptions<Status> = {},
): Reply<Value, Status> {
  return new Reply(value, options);
}

/** Sends the client to `url`, with a 302 unless `status` says otherwise. */
export function redirect<Status extends 301 | 302 | 303 | 307 | 308 = 302>(
  url: string | URL,
  status?: Status,
): Reply<undefined, Status> {
  if (status !== undefined && !(status >= 300 && status < 400))
    throw new RangeError(`${status} is not the status of a redirect.`);
  // A browser reads a backslash as a slash, so /\host would leave the site.
  const location = escaped(String(url), /(?:[^!-~]|["<>\\`]|%(?![\da-f]{2}))+/gi);
  return new Reply(undefined, { status: status ?? (302 as Status), headers: { location } });
}

export interface EventOptions {
  /** The client hears it under this name, in place of `message`. */
  name?: string | undefined;
  /** A client that connects again sends the last one as its Last-Event-ID header. */
  id?: string | number | bigint | undefined;
  /** How many milliseconds the client waits before it connects again. */
  retry?: number | undefined;
}

/** A server-sent event with its fields. Make one with `event`. */
export class ServerEvent<Data = unknown> {
  readonly data: Data;
  /** Its lines besides the data, which are safe to send. */
  readonly fields: readonly string[];

  constructor(data: Data, { name, id, retry }: EventOptions) {
    if (retry !== undefined && !(Number.isSafeInteger(retry) && retry >= 0))
      throw new RangeError(`${retry} is not a number of milliseconds.`);
    this.data = data;
    this.fields = Object.entries({ event: name, id, retry }).flatMap(([field, value]) =>
      value === undefined ? [] : `${field}: ${escaped(String(value), /[\0\n\r]+/g)}`,
    );
    Object.defineProperty(this, Symbol.for('docroute.ServerEvent'), { value: true });
  }
}

/** An item of an event stream with a name, an id or a retry time. */
export function event<Data>(data: Data, options: EventOptions = {}): ServerEvent<Data> {
  return new ServerEvent(data, options);
}

/** Throw it to answer with a problem document (RFC 9457), which also gets the fields of `extra`. */
export class HttpError extends Error {
  readonly status: number;
  readonly extra: Readonly<Record<string, unknown>>;

  constructor(status: number, detail: string, extra: object = {}) {
    super(detail);
    if (!(Number.isInteger(status) && status >= 400 && status < 600))
      throw new RangeError(`${status} is not the status of an error.`);
    this.name = 'HttpError';
    this.status = status;
    this.extra = { ...extra };
    Object.defineProperty(this, Symbol.for('docroute.HttpError'), { value: true });
  }
}

export interface Cookie {
  value: string;
  /** In seconds. */
  maxAge?: number | undefined;
  expires?: Date | undefined;
  domain?: string | undefined;
  /** Default: `/`. */
  path?: string | undefined;
  /** Default: true. */
  httpOnly?: boolean | undefined;
  /** Default: false, except where browsers demand it. */
  secure?: boolean | undefined;
  /** Default: `lax`. */
  sameSite?: 'strict' | 'lax' | 'none' | undefined;
}

/** The value of a `Set-Cookie` header. */
function cookieLine(name: string, given: string | Cookie | null): string {
  const cookie: Cookie = typeof given === 'object' ? (given ?? { value: '', maxAge: 0 }) : { value: given };
  const { value, maxAge, expires, domain, path = '/', httpOnly = true, sameSite = 'lax' } = cookie;
  const site = new Map([
    ['strict', 'Strict'],
    ['lax', 'Lax'],
    ['none', 'None'],
  ]).get(sameSite.toLowerCase());
  if (!site || !Number.isFinite(maxAge ?? 0) || Number.isNaN(expires?.getTime()))
    throw new TypeError(`The sameSite, maxAge or expires of the cookie ${name} is not valid.`);
  const { secure = site === 'None' || /^__(?:Host|Secure)-/i.test(name) } = cookie;
  if (/^__Host-/i.test(name) ? !secure || domain || path !== '/' : !secure && /^__Secure-/i.test(name))
    throw new TypeError(
      `Browsers drop the cookie ${name} unless it is secure, and for __Host- has the path / and no domain.`,
    );
  const attribute = (text: string): string => escaped(text, /[^!-:<-~]+/g);
  return [
    `${token(name, 'cookie')}=${escaped(String(value), /[^\w!'()*.~-]+/g)}`,
    maxAge !== undefined && `Max-Age=${Math.floor(maxAge)}`,
    expires && `Expires=${expires.toUTCString()}`,
    domain && `Domain=${attribute(domain)}`,
    `Path=${attribute(path)}`,
    httpOnly && 'HttpOnly',
    secure && 'Secure',
    `SameSite=${site}`,
  ]
    .filter(Boolean)
    .join('; ');
}

/** Writes what `unsafe` matches as percent-encoded UTF-8, so that text cannot end its header. */
function escaped(text: string, unsafe: RegExp): string {
  return text.replace(unsafe, (chars) =>
    Array.from(new TextEncoder().encode(chars), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join(
      '',
    ),
  );
}

/** A name cannot be escaped, so one that HTTP does not allow is refused. */
function token(name: string, kind: 'header' | 'cookie'): string {
  if (/^[\w!#$%&'*+.^`|~-]+$/.test(name)) return name;
  throw new TypeError(`${JSON.stringify(name)} cannot be the name of a ${kind}.`);
}
