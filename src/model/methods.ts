export const HTTP_METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];

/** Stands for the `anyMethods` of the config. */
export const ANY = 'ANY';

/** The methods in `GET|POST`, `{get}` or `put, patch`; undefined if any word is not one. */
export function parseMethods(text: string): string[] | undefined {
  const words = text
    .toUpperCase()
    .split(/[\s,|{}[\]]+/)
    .filter(Boolean)
    .map((word) => (word === 'ALL' ? ANY : word));
  const valid = words.every((word) => word === ANY || HTTP_METHODS.includes(word));
  return valid && words.length > 0 ? words : undefined;
}

/** Whether a route with these methods answers `method`. A GET route answers HEAD too. */
export function answers(methods: readonly string[], method: string): boolean {
  return methods.includes(method) || (method === 'HEAD' && methods.includes('GET'));
}

export function shareMethod(a: readonly string[], b: readonly string[]): boolean {
  return a.some((method) => answers(b, method)) || b.some((method) => answers(a, method));
}
