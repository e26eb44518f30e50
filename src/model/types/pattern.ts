/** The regex of a `@pattern`. As in JSON Schema it is not anchored, and reads Unicode where it can. */
export function patternOf(source: string): RegExp {
  try {
    return new RegExp(source, 'u');
  } catch {
    return new RegExp(source);
  }
}
