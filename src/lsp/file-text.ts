import type { Position, Range } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Place } from '../model/problem.js';

/** A stretch of a text, by offsets. */
export interface Span {
  start: number;
  end: number;
}

export function covers({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

/** One version of a file's text. Every line ends in `\n`, as for the scanner. */
export class FileText {
  readonly #lines: TextDocument;

  constructor(readonly text: string) {
    this.#lines = TextDocument.create('', '', 0, text);
  }

  offsetAt(position: Position): number {
    return this.#lines.offsetAt(position);
  }

  offsetOf({ line, column }: Omit<Place, 'file'>): number {
    return this.offsetAt({ line: line - 1, character: column - 1 });
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.#lines.positionAt(start), end: this.#lines.positionAt(end) };
  }

  /** Where a span of this text is in another version. Undefined if its own text is not found there. */
  moveTo(other: FileText, span: Span): Span | undefined {
    const [from, to] = [this.text, other.text];
    if (from === to) return span;
    if (to.startsWith(from.slice(0, span.end))) return span;
    const by = (shift: number): Span => ({ start: span.start + shift, end: span.end + shift });
    if (to.endsWith(from.slice(span.start))) return by(to.length - from.length);
    // With edits on both sides, a line that each version has once is the same line.
    const start = from.lastIndexOf('\n', span.start - 1);
    const line = from.slice(start, from.indexOf('\n', span.end) + 1);
    const isOnceIn = (text: string): boolean =>
      text.includes(line) && text.indexOf(line) === text.lastIndexOf(line);
    return start >= 0 && isOnceIn(from) && isOnceIn(to) ? by(to.indexOf(line) - start) : undefined;
  }
}
