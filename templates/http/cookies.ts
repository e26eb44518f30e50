import { escaped, token } from './escaping.js';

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
export function cookieLine(name: string, given: string | Cookie | null): string {
  const cookie: Cookie =
    typeof given === 'object' ? (given ?? { value: '', maxAge: 0 }) : { value: given };
  const { value, maxAge, expires, domain, path = '/', httpOnly = true, sameSite = 'lax' } = cookie;
  const site = new Map([
    ['strict', 'Strict'],
    ['lax', 'Lax'],
    ['none', 'None'],
  ]).get(sameSite.toLowerCase());
  if (!site || !Number.isFinite(maxAge ?? 0) || Number.isNaN(expires?.getTime()))
    throw new TypeError(`The sameSite, maxAge or expires of the cookie ${name} is not valid.`);
  const { secure = site === 'None' || /^__(?:Host|Secure)-/i.test(name) } = cookie;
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
