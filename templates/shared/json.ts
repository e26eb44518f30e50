/** A value as JSON, in which a bigint is a string of its digits. */
export function jsonText(value: unknown): string {
  return JSON.stringify(value, (_, each: unknown) => (typeof each === 'bigint' ? String(each) : each));
}

/** Whether a value holds a bigint or may hold a circle, for a framework that makes its JSON only after the route. */
export function needsJsonText(given: unknown, depth = 0): boolean {
  if (typeof given !== 'object' || given === null || given instanceof Date) return typeof given === 'bigint';
  const { toJSON } = given as { toJSON?: () => unknown };
  const value = typeof toJSON === 'function' ? toJSON.call(given) : given;
  const inner: unknown[] = typeof value === 'object' ? Object.values(value ?? {}) : [value];
  return depth > 200 || inner.some((each) => needsJsonText(each, depth + 1));
}
