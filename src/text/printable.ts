// Control characters, line separators, bidirectional overrides and lone surrogates.
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Spells out, as `\uXXXX`, every character that could end a line or steer a terminal. */
export function printable(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text.replace(UNPRINTABLE, (char) => `\\u${codeOf(char).toLowerCase()}`);
}

/** JSON text in which nothing can steer a terminal. Its value is the same. */
export function printableJson(json: string): string {
  return json.replace(/[^\n -~]+/g, printable);
}

/** A character's code point, as at least four hexadecimal digits. */
export function codeOf(char: string): string {
  return (char.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
}
