import { cookieLine, type Cookie } from './cookies.js';
import { escaped, token } from './escaping.js';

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
