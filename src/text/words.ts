/** The words of a name in any style: `getHTMLPage`, `user.controller`, `2fa-codes`. */
function wordsOf(name: string): string[] {
  // Unicode's classes are slow to compile and to match, and nearly every name does without them.
  if (/^[ -~]*$/.test(name)) return name.match(/[A-Z]+(?=[A-Z][a-z])|[A-Z]*[a-z\d]+|[A-Z]+/g) ?? [];
  return name
    .replace(/([\p{Ll}\p{N}])(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2')
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);
}

export function capitalize(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

export function camelCase(name: string): string {
  return wordsOf(name)
    .map((word, index) => (index === 0 ? word.toLowerCase() : capitalize(word)))
    .join('');
}

export function kebabCase(name: string): string {
  return wordsOf(name).join('-').toLowerCase();
}

/** `stem` with the first number from 2 up that makes it free. */
export function numbered(stem: string, isFree: (name: string) => boolean): string {
  let count = 2;
  while (!isFree(stem + count)) count++;
  return stem + count;
}

export function isSourceFile(file: string): boolean {
  return /\.[cm]?[jt]sx?$/.test(file);
}

export function isTypeScript(file: string): boolean {
  return /\.[cm]?tsx?$/.test(file);
}

/** A file's name without folders or ending. An index file goes by its folder. */
export function stemOf(file: string): string {
  const parts = file.replace(/\.[cm]?[jt]sx?$/, '').split('/');
  const last = parts.pop() ?? '';
  return last === 'index' ? (parts.pop() ?? last) : last;
}

/**
 * Formats a number as in `10,000`. toLocaleString would load locale data, which takes longer than a
 * small run.
 */
export function numeral(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function plural(count: number, noun: string): string {
  return `${numeral(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Words as a sentence lists them: "a, b or c". */
export function series(words: readonly string[], conjunction: 'and' | 'or'): string {
  return words.length < 2
    ? words.join('')
    : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`;
}
