/** Bad input, thrown by code that does not know where it was written. The catcher adds the place. */
export class InputError extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly hint: string,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The error for a cycle. `names` are its members in order, such as `['a', 'b', 'a']`. */
export function cycleError(what: string, names: readonly string[], hint: string): InputError {
  return new InputError('cycle', `These ${what} form a cycle: ${names.join(' → ')}.`, hint);
}
