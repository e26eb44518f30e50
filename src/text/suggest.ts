import { distance } from 'fastest-levenshtein';
import type { Advice, Hint } from '../base/errors.js';

/** Edit distance that ignores case and counts two swapped letters as one edit. */
export function slips(typed: string, known: string): number {
  const [a, b] = [typed.toLowerCase(), known.toLowerCase()];
  const edits = distance(a, b);
  if (edits !== 2 || a.length !== b.length) return edits;
  let at = 0;
  while (a[at] === b[at]) at++;
  return a[at] === b[at + 1] && a[at + 1] === b[at] ? 1 : 2;
}

/** The known name that `typed` most likely stands for. */
export function closest(typed: string, known: Iterable<string>): string | undefined {
  let best: string | undefined;
  let fewest = typed.length < 4 ? 2 : typed.length < 9 ? 3 : 4;
  for (const name of known) {
    if (Math.abs(name.length - typed.length) >= fewest) continue;
    const count = slips(typed, name);
    if (count < fewest) [best, fewest] = [name, count];
  }
  return best;
}

export function didYouMean(word: string, text: string): Advice {
  return { hint: `Did you mean "${text}"?`, fixes: [{ kind: 'replace', word, text }] };
}

/** A hint for an unknown name: the likely one, or else `otherwise`, or else the choices. */
export function suggest(typed: string, known: Iterable<string>, otherwise?: Hint): Hint {
  const names = [...known];
  const best = closest(typed, names);
  if (best !== undefined) return didYouMean(typed, best);
  if (otherwise !== undefined) return otherwise;
  if (names.length === 0) return 'Remove it.';
  return `Use one of: ${names.slice(0, 30).join(', ')}.`;
}
