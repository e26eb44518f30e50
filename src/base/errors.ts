/** A change that mends a problem, which an editor can offer. */
export type Fix =
  /** Writes `text` in place of the `word` that the problem's range covers. */
  | { kind: 'replace'; word: string; text: string }
  /** Adds a tag to the comment of the function at this position in the problem's file. */
  | { kind: 'tag'; text: string; line: number; column: number }
  /** Imports a name into the problem's file. */
  | { kind: 'import'; name: string };

/** How to fix a problem: in words, and as data where that is possible. */
export interface Advice {
  hint: string;
  fixes?: Fix[];
}

export type Hint = string | Advice;

export function adviceOf(given: Hint): Advice;
export function adviceOf(given: Hint | undefined): Partial<Advice>;
export function adviceOf(given: Hint | undefined): Partial<Advice> {
  if (typeof given !== 'object') return { hint: given };
  return given.fixes ? { hint: given.hint, fixes: given.fixes } : { hint: given.hint };
}

/** Bad input, thrown by code that does not know where it was written. The catcher adds the place. */
export class InputError extends Error implements Advice {
  readonly hint: string;
  readonly fixes?: Fix[];

  constructor(
    readonly code: string,
    message: string,
    hint: Hint,
  ) {
    super(message);
    ({ hint: this.hint, fixes: this.fixes } = adviceOf(hint));
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The error for a cycle. `names` are its members in order, such as `['a', 'b', 'a']`. */
export function cycleError(what: string, names: readonly string[], hint: string): InputError {
  return new InputError('cycle', `These ${what} form a cycle: ${names.join(' → ')}.`, hint);
}
