/** Writes what `unsafe` matches as percent-encoded UTF-8, so that text cannot end its header. */
export function escaped(text: string, unsafe: RegExp): string {
  return text.replace(unsafe, (chars) =>
    Array.from(
      new TextEncoder().encode(chars),
      (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`,
    ).join(''),
  );
}

/** A name cannot be escaped, so one that HTTP does not allow is refused. */
export function token(name: string, kind: 'header' | 'cookie'): string {
  if (/^[\w!#$%&'*+.^`|~-]+$/.test(name)) return name;
  throw new TypeError(`${JSON.stringify(name)} cannot be the name of a ${kind}.`);
}
