import type { Literal } from '../../model/expression.js';
import { CLOSERS, goesOnAfterComma, skipBrackets, syntaxError } from './lexical.js';

/** Splits at commas, except those inside brackets and those between a middleware's arguments. */
export function splitList(text: string): string[] {
  if (!/[,，]/.test(text)) return [text.trim()];
  const items: string[] = [];
  let start = 0;
  for (let at = 0; at < text.length;) {
    const char = text[at]!;
    if (CLOSERS[char]) at = skipBrackets(text, at);
    else if ((char === ',' || char === '，') && !goesOnAfterComma(text, start, at)) {
      items.push(text.slice(start, at));
      start = ++at;
    } else at++;
  }
  return [...items, text.slice(start)].map((item) => item.trim()).filter(Boolean);
}

/** Values as one flat list of strings. */
export function flatten(values: readonly Literal[]): string[] {
  const flat: string[] = [];
  for (const value of values) {
    if (Array.isArray(value)) for (const item of flatten(value)) flat.push(item);
    else if (typeof value !== 'object' || value === null)
      for (const item of splitList(String(value))) flat.push(item);
    else if (Object.keys(value).length > 0) {
      throw syntaxError(
        `The map ${JSON.stringify(value)} stands where a value or a list should.`,
        'If it is a path or a pattern, put it in quotes.',
      );
    }
  }
  return flat;
}
