import { adviceOf, InputError, type Fix, type Hint } from '../base/errors.js';

/** A position in a file. Lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

/** A stretch of a file's text. `end` is the position after its last character. */
export interface Range {
  start: Omit<Place, 'file'>;
  end: Omit<Place, 'file'>;
}

/** Something wrong in the sources, the config or the output folder. */
export interface Problem extends Partial<Place> {
  /** The kind of problem, such as `unknown-middleware`. */
  code: string;
  severity: 'error' | 'warning';
  message: string;
  /** How to fix it. */
  hint?: string;
  /** Changes that would fix it, each by itself. */
  fixes?: Fix[];
  /** The text of the line that it points at. */
  excerpt?: string;
  /** The word that is wrong. It is at the problem's place, or further on in the tag that starts there. */
  range?: Range;
}

/** Something that works as it is, but could be better. A note never fails a run. */
export interface Note extends Omit<Problem, 'severity'> {
  severity: 'note';
}

export function formatPlace({ file, line, column }: Partial<Place>): string {
  return [file, line, column].filter((part) => part !== undefined).join(':');
}

export function hasErrors(problems: readonly Problem[]): boolean {
  return problems.some((problem) => problem.severity === 'error');
}

/** What a `Problems` has collected, as plain data. */
export interface Collected {
  found: [string, Problem][];
  notes: [string, Note][];
  expected: [string, Problem][];
  met: string[];
}

/** Collects the problems of one run. A tag that serves many routes is reported once. */
export class Problems {
  readonly #found = new Map<string, Problem>();
  readonly #notes = new Map<string, Note>();
  readonly #expected = new Map<string, Problem>();
  readonly #met = new Set<string>();

  add(problem: Problem): void {
    this.#found.set(`${formatPlace(problem)} ${problem.message}`, problem);
  }

  error(code: string, place: Partial<Place> | undefined, message: string, hint?: Hint): void {
    this.add({ code, severity: 'error', ...place, message, ...adviceOf(hint) });
  }

  warn(code: string, place: Partial<Place> | undefined, message: string, hint?: Hint): void {
    this.add({ code, severity: 'warning', ...place, message, ...adviceOf(hint) });
  }

  note(code: string, place: Partial<Place> | undefined, message: string, hint?: Hint): void {
    const note: Note = { code, severity: 'note', ...place, message, ...adviceOf(hint) };
    this.#notes.set(`${formatPlace(note)} ${message}`, note);
  }

  /** Runs `work`, and reports an InputError from it at `place`. */
  attempt<T>(place: Partial<Place> | undefined, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.error(error.code, place, error.message, error);
      return undefined;
    }
  }

  /**
   * For a tag that is shared by many routes and has to take effect on at least one: `problem` is
   * reported unless some call with the same place and subject was `met`.
   */
  expect(
    place: Place,
    subject: string,
    met: boolean,
    problem?: () => Pick<Problem, 'code' | 'message'> &
      Partial<Omit<Problem, 'hint'>> & { hint?: Hint },
  ): void {
    const key = `${formatPlace(place)} ${subject}`;
    if (met) this.#met.add(key);
    else if (problem && !this.#met.has(key) && !this.#expected.has(key)) {
      const { hint, ...rest } = problem();
      this.#expected.set(key, { severity: 'error', ...place, ...rest, ...adviceOf(hint) });
    }
  }

  /** Takes over another collection's problems and expectations. */
  absorb(other: Problems | Collected | undefined): void {
    const collected = other instanceof Problems ? other.collected() : other;
    if (!collected) return;
    for (const [key, problem] of collected.found) this.#found.set(key, problem);
    for (const [key, problem] of collected.expected) this.#expected.set(key, problem);
    for (const [key, note] of collected.notes) this.#notes.set(key, note);
    for (const key of collected.met) this.#met.add(key);
  }

  /** Undefined where there is nothing. */
  collected(): Collected | undefined {
    if (this.#found.size + this.#notes.size + this.#expected.size + this.#met.size === 0)
      return undefined;
    return {
      found: [...this.#found],
      notes: [...this.#notes],
      expected: [...this.#expected],
      met: [...this.#met],
    };
  }

  /** The notes so far, by file and position. */
  notes(): Note[] {
    return [...this.#notes.values()].sort(comparePlaces);
  }

  /** The errors and warnings so far, by file and position. */
  list(): Problem[] {
    // A tag that has failed already is not blamed for having no effect.
    const failed = new Set(
      [...this.#found.values()].filter(({ severity }) => severity === 'error').map(formatPlace),
    );
    const isMoot = (problem: Problem): boolean =>
      problem.code === 'unattached-tag' && failed.has(formatPlace(problem));
    const unmet = [...this.#expected].flatMap(([key, problem]) =>
      this.#met.has(key) || isMoot(problem) ? [] : problem,
    );
    return [...this.#found.values(), ...unmet].sort(comparePlaces);
  }
}

export function comparePlaces(a: Partial<Place>, b: Partial<Place>): number {
  if (a.file !== b.file) return (a.file ?? '') < (b.file ?? '') ? -1 : 1;
  return (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
}
