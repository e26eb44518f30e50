/** The value of a header once `text` is set. `Vary` keeps the names that it had. */
export function mergeHeader(name: string, before: string | number | string[] | null | undefined, text: string): string {
  if (name !== 'vary' || !before) return text;
  const names = `${String(before)},${text}`.match(/[^\s,]+/g) ?? [];
  return [...new Map(names.map((each) => [each.toLowerCase(), each])).values()].join(', ');
}
