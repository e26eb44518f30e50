import { partOf, type Incoming } from './framework.js';
import { select, type Selection } from './request.js';

/** Of two cookies with one name the first counts, since a browser sends the more specific one first. */
export async function fromCookie<T>(request: Incoming, ...wanted: Selection<T>): Promise<T> {
  const { cookie = '' } = (await partOf(request, 'headers')) as { cookie?: string };
  const cookies = new Map<string, string>();
  for (const pair of cookie.split(';')) {
    const at = pair.indexOf('=');
    const [name, quoted] = [pair.slice(0, at).trim(), pair.slice(at + 1).trim()];
    if (at >= 0 && !cookies.has(name)) cookies.set(name, decoded(quoted.replace(/^"(.*)"$/, '$1')));
  }
  return select(request, 'cookies', { value: Object.fromEntries(cookies), isText: true }, wanted);
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
