import type { Node } from 'oxc-parser';
import type { SourceFile } from './source-file.js';
import type { Span } from '../../scanner/parsing/ast/tree.js';

/** Stands where whole lines went or came, until the blank lines around it have been tidied. */
const SEAM = '\uFFFF';
const AROUND_SEAMS = /(?<=^|\n)(?:[ \t]*\r?\n)*\uFFFF(?:[ \t]*\r?\n|\uFFFF)*/g;

/** Changes to one file's text, by its offsets. New text is given with `\n`, and gets the file's line ends. */
export class Edits {
  readonly #edits: (Span & { text: string })[] = [];

  constructor(readonly source: SourceFile) {}

  replace({ start, end }: Span, text: string): void {
    this.#edits.push({ start, end, text: text.replace(/\r?\n/g, this.source.eol) });
  }

  insert(offset: number, text: string): void {
    this.replace({ start: offset, end: offset }, text);
  }

  /** Puts lines above the code at an offset, indented as that is. `apart` adds blank lines around them. */
  insertAbove(offset: number, lines: string[], apart = false): void {
    const { source } = this;
    const indent = source.indentAt(offset);
    const text = lines.map((line) => `${indent}${line}\n`).join('');
    const block = apart ? `${SEAM}\n${text}\n${SEAM}` : text;
    if (source.startsLine(offset)) this.insert(source.lineStart(offset), block);
    else this.insert(offset, `\n${block}${indent}`);
  }

  /** Puts lines below a top-level statement. */
  insertBelow({ end }: Span, lines: string[]): void {
    const rest = /[ \t]*(?:\/\/.*)?\r?\n/y;
    rest.lastIndex = end;
    if (rest.test(this.source.text)) this.insert(rest.lastIndex, `${lines.join('\n')}\n`);
    else this.insert(end, `\n${lines.join('\n')}\n`);
  }

  append(lines: string[]): void {
    const { text } = this.source;
    this.insert(text.length, `${text.endsWith('\n') ? '' : '\n'}${SEAM}\n${lines.join('\n')}\n`);
  }

  /** Removes code, and its lines too where nothing but a comment follows it on the last. */
  remove({ start, end }: Span): void {
    const { source } = this;
    const rest = /[ \t]*(?:\/\/.*)?(?:\r?\n|$)/y;
    rest.lastIndex = end;
    if (source.startsLine(start) && rest.test(source.text))
      this.replace({ start: source.lineStart(start), end: rest.lastIndex }, SEAM);
    else this.replace({ start, end }, '');
  }

  /** Removes some items of a list with commas, but not all. */
  removeItems(items: readonly Node[], goes: (item: Node) => boolean): void {
    const last = items.findLastIndex((item) => !goes(item));
    items.forEach((item, index) => {
      if (index > last) this.replace({ start: items[index - 1]!.end, end: item.end }, '');
      else if (goes(item)) {
        const next = items[index + 1]!.start;
        const end = this.source.commentsAbove(next)[0]?.start ?? next;
        this.replace({ start: item.start, end }, '');
      }
    });
  }

  /** The changed text. Of two changes that overlap, the outer one counts. */
  toString(): string {
    const { text, eol } = this.source;
    const isInsertion = ({ start, end }: Span): number => Number(start === end);
    const ordered = this.#edits.toSorted(
      (a, b) => a.start - b.start || isInsertion(b) - isInsertion(a) || b.end - a.end,
    );
    let [result, at] = ['', 0];
    for (const edit of ordered) {
      if (edit.end <= at && edit.start < at && !isInsertion(edit)) continue;
      result += text.slice(at, Math.max(at, edit.start)) + edit.text;
      at = Math.max(at, edit.end);
    }
    result += text.slice(at);
    const tidied = result.replace(AROUND_SEAMS, (run, offset: number) => {
      const isAtEdge =
        /^$|[{[(]\r?\n$/.test(result.slice(Math.max(0, offset - 3), offset)) ||
        /^[ \t]*(?:[}\])]|$)/.test(result.slice(offset + run.length, offset + run.length + 200));
      return run.includes('\n') && !isAtEdge ? eol : '';
    });
    return tidied.replaceAll(SEAM, '');
  }
}
