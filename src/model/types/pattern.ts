/** The regex of a `@pattern`. As in JSON Schema it is not anchored, and reads Unicode where it can. */
export function patternOf(source: string): RegExp {
  try {
    return new RegExp(source, 'u');
  } catch {
    return new RegExp(source);
  }
}

/**
 * Respells a regex so that it is valid with the `u` flag, with which JSON Schema's validators compile
 * it: `[\w-.]\@` becomes `[\w\-.]@`. Undefined where it has no such spelling, as with `\A`.
 */
export function unicodePattern(source: string): string | undefined {
  if (patternOf(source).unicode) return source;
  const unescaped = (text: string, special: RegExp): string =>
    text.replace(/\\([^])/g, (escape, char: string) => (special.test(char) ? escape : char));
  const respelled = source.replace(
    /\\[pPu]\{[\w=]+\}|\{\d+(?:,\d*)?\}|(\\[^])|(\[(?:\\[^]|[^\\\]])*\])|([{}\]])/g,
    (token, escape?: string, set?: string, bracket?: string) => {
      if (bracket) return `\\${bracket}`;
      if (escape) return unescaped(escape, /[a-z\d^$\\.*+?()[\]{}|/]/i);
      if (!set) return token;
      // A dash beside a class such as \w is a character, and makes no range.
      const items: string[] = set.match(/\\[pP]\{[\w=]+\}|\\?[^]/g)!;
      const isClass = (at: number): boolean => /^\\[dswp]/i.test(items[at] ?? '');
      return items
        .map((item, at) => (item === '-' && (isClass(at - 1) || isClass(at + 1)) ? '\\-' : item))
        .map((item) => unescaped(item, /[a-z\d^$\\.*+?()[\]{}|/-]/i))
        .join('');
    },
  );
  try {
    new RegExp(respelled, 'u');
    return respelled;
  } catch {
    return undefined;
  }
}
