import sourceParser from 'comment-parser/parser/source-parser';
import type { Comment } from 'oxc-parser';
import type { Doc } from '../../model/source.js';

type Locate = (offset: number) => { line: number; column: number };

interface Slot {
  start: number;
  end: number;
  doc: Doc;
  taken: boolean;
}

// comment-parser tokenizes the lines of a block. Its later steps lose tags such as @get('/a'), so
// src/tags reads the tags from the lines.
const parseLine = sourceParser();

function isDocComment({ type, value }: Comment): boolean {
  return type === 'Block' && value.length > 1 && value[0] === '*' && value[1] !== '*';
}

/** A file's comments, handed out to the declarations that follow them. */
export class Comments {
  readonly #slots: Slot[] = [];

  constructor(text: string, comments: Comment[], locate: Locate, lossy: boolean) {
    for (const comment of comments) {
      const documents = isDocComment(comment);
      if (!documents && !/[@＠]/.test(comment.value)) continue;
      const { start, end } = comment;
      const { line, column } = locate(start);
      const doc: Doc = { text: '', line, columns: [] };
      const lines: string[] = [];
      if (documents) {
        let block: ReturnType<typeof parseLine> = null;
        for (const source of text.slice(start, end).split('\n')) block = parseLine(source);
        for (const { tokens } of block ?? []) {
          lines.push(tokens.description);
          doc.columns.push(
            1 + tokens.start.length + tokens.delimiter.length + tokens.postDelimiter.length,
          );
        }
        doc.columns[0]! += column - 1;
        // The extra star of a comment that ends in **/.
        if (text[end - 3] === '*') lines.push(lines.pop()!.replace(/(^|\s)\*+$/, ''));
      } else {
        doc.style = 'plain';
        for (const source of comment.value.split('\n')) {
          lines.push(source.replace(/^[\s*/!]+/, ''));
          doc.columns.push(1 + source.length - lines.at(-1)!.length);
        }
        doc.columns[0]! += column + 1;
      }
      doc.text = lines.join('\n');
      if (lossy) doc.lossy = true;
      if (documents && /^[^\S\n]*\n[^\S\n]*\n/.test(text.slice(end, end + 200))) doc.apart = true;
      this.#slots.push({ start, end, doc, taken: false });
    }
  }

  /** The comments between two offsets that nothing has taken. */
  between(start: number, end: number): Doc[] {
    return this.#within(start, end).map((slot) => slot.doc);
  }

  /**
   * Takes the comments for a declaration. A doc comment is left out when a blank line and then
   * another doc comment follow it, since what it was written for is probably gone.
   */
  take(start: number, end: number): Doc[] {
    const slots = this.#within(start, end);
    const last = slots.findLast((slot) => !slot.doc.style);
    const docs: Doc[] = [];
    for (const slot of slots) {
      if (slot !== last && slot.doc.apart) continue;
      if (slot !== last && !slot.doc.style) slot.doc.apart = true;
      slot.taken = true;
      docs.push(slot.doc);
    }
    return docs;
  }

  /** Takes the doc comments between two offsets that pass a test. */
  takeIf(start: number, end: number, test: (doc: Doc) => boolean): Doc[] {
    const slots = this.#within(start, end).filter((slot) => test(slot.doc));
    for (const slot of slots) slot.taken = true;
    return slots.map((slot) => slot.doc);
  }

  /** The doc comments that no declaration took, and that could hold a tag. */
  leftOver(): Doc[] {
    return this.between(0, Infinity).filter((doc) => !doc.style && /[@＠]/.test(doc.text));
  }

  #within(start: number, end: number): Slot[] {
    const slots = this.#slots;
    let low = 0;
    for (let high = slots.length; low < high;) {
      const middle = (low + high) >> 1;
      if (slots[middle]!.start < start) low = middle + 1;
      else high = middle;
    }
    const found: Slot[] = [];
    for (let slot = slots[low]; slot && slot.end <= end; slot = slots[++low]) {
      if (!slot.taken) found.push(slot);
    }
    return found;
  }
}
