/** The methods that have a tag of their own, and that every router knows. */
export const HTTP_METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];

/** Those and the rest of Node's `http.METHODS`, spelled out so that every Node reads a tag alike. */
export const ALL_METHODS = HTTP_METHODS.concat(
  'ACL BIND CHECKOUT CONNECT COPY LINK LOCK M-SEARCH MERGE MKACTIVITY MKCALENDAR MKCOL'.split(' '),
  'MOVE NOTIFY PROPFIND PROPPATCH PURGE QUERY REBIND REPORT SEARCH SOURCE SUBSCRIBE'.split(' '),
  'TRACE UNBIND UNLINK UNLOCK UNSUBSCRIBE'.split(' '),
);

/** Stands for the `anyMethods` of the config. */
export const ANY = 'ANY';

/** The methods in `GET|POST`, `{get}` or `put, patch`; undefined if any word is not one of `known`. */
export function parseMethods(text: string, known = ALL_METHODS): string[] | undefined {
  const words = text
    .toUpperCase()
    .split(/[\s,|{}[\]]+/)
    .filter(Boolean)
    .map((word) => (word === 'ALL' ? ANY : word));
  const valid = words.every((word) => word === ANY || known.includes(word));
  return valid && words.length > 0 ? words : undefined;
}

/**
 * Whether text names only common methods, such as `GET|POST`, which cannot be mistaken for prose.
 */
export function isCommonMethod(text: string): boolean {
  return parseMethods(text, HTTP_METHODS) !== undefined;
}

/**
 * Whether text that could also be a path or prose names methods. `COPY` does, but `copy` and
 * `Search` are ordinary words.
 */
export function readsAsMethod(text: string): boolean {
  return text === text.toUpperCase() ? parseMethods(text) !== undefined : isCommonMethod(text);
}

/** Whether a route with these methods answers `method`. A GET route answers HEAD too. */
export function answers(methods: readonly string[], method: string): boolean {
  return methods.includes(method) || (method === 'HEAD' && methods.includes('GET'));
}

export function shareMethod(a: readonly string[], b: readonly string[]): boolean {
  for (const method of a) if (answers(b, method)) return true;
  return b.includes('HEAD') && a.includes('GET');
}
