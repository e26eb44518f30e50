import { partOf, type Incoming } from './framework.js';
import { unescaped } from './params.js';
import { read, type Decoded, type Selection } from './request.js';

/** Of two cookies with one name the first counts, since a browser sends the more specific one first. */
async function decodeCookies(request: Incoming): Promise<Decoded> {
  const { cookie = '' } = (await partOf(request, 'headers')) as { cookie?: string };
  const cookies = new Map<string, string>();
  for (const pair of cookie.split(';')) {
    const at = pair.indexOf('=');
    const [name, quoted] = [pair.slice(0, at).trim(), pair.slice(at + 1).trim()];
    if (at >= 0 && !cookies.has(name)) cookies.set(name, unescaped(quoted.replace(/^"(.*)"$/, '$1')));
  }
  return { value: Object.fromEntries(cookies), isText: true };
}

export function fromCookie<T>(request: Incoming, ...wanted: Selection<T>): Promise<T> {
  return read(request, 'cookies', decodeCookies, wanted);
}
