/** What to answer when routes have the path but only for other methods, or else undefined. */
export function wrongMethod(
  method: string,
  served: readonly string[],
): { status: 204 | 405; allow: string } | undefined {
  const common = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];
  const allowed = [...new Set([...common, ...[...served].sort()])].filter(
    (name) => served.includes(name) || (name === 'HEAD' && served.includes('GET')),
  );
  if (allowed.length === 0 || allowed.includes(method)) return undefined;
  return { status: method === 'OPTIONS' ? 204 : 405, allow: allowed.join(', ') };
}
