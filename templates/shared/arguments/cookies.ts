import type { Incoming } from '../exchange.js';
import { partOf } from '../framework.js';
import type { Converter } from '../handlers/convert.js';
import { fromPart } from './request-parts.js';
import type { Source } from './source.js';

/** Of two cookies with one name the first counts, since a browser sends the more specific one first. */
async function cookiesOf(request: Incoming): Promise<Record<string, string>> {
  const { cookie = '' } = (await partOf(request, 'headers')) as { cookie?: string };
  const cookies = new Map<string, string>();
  for (const pair of cookie.split(';')) {
    const at = pair.indexOf('=');
    const name = pair.slice(0, at).trim();
    if (at < 0 || cookies.has(name)) continue;
    const text = pair
      .slice(at + 1)
      .trim()
      .replace(/^"(.*)"$/, '$1');
    try {
      cookies.set(name, decodeURIComponent(text));
    } catch {
      cookies.set(name, text);
    }
  }
  return Object.fromEntries(cookies);
}

export function fromCookie(key?: string, converter?: Converter): Source {
  return fromPart('cookies', key, converter, cookiesOf);
}
