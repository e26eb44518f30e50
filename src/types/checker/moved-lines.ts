import { typedCode, type CodeLines } from '../../scanner/parsing/code-lines.js';
import { decode } from '../../text/decode.js';

/** Gives the number that a line of a file has after an edit. */
export type MoveLine = (line: number) => number;

export const sameLine: MoveLine = (line) => line;

/** The index of the first line of code at or after `line`, or else of the last. */
function indexAt({ lines }: CodeLines, line: number): number {
  const index = lines.findIndex(([number]) => number >= line);
  return index < 0 ? lines.length - 1 : index;
}

/**
 * How an edit has moved a file's lines, or undefined if it may have changed a type. The declarations on
 * the `commented` lines have to keep their comments too.
 */
export function movedLines(
  path: string,
  before: Buffer,
  after: Buffer,
  commented: ReadonlySet<number>,
): MoveLine | undefined {
  const [old, edited] = [decode(before).text, decode(after).text];
  const [was, is] = [typedCode(path, old), typedCode(path, edited)];
  if (!was || was.hash !== is?.hash) return undefined;
  const docsAt = (text: string, { lines }: CodeLines, index: number): string =>
    /\/\*\*[^]*/.exec(text.slice(lines[index - 1]?.[1] ?? 0, lines[index]?.[1]))?.[0] ?? '';
  for (const line of commented) {
    const index = indexAt(was, line);
    if (docsAt(old, was, index) !== docsAt(edited, is, index)) return undefined;
  }
  if (was.lines.every(([line], index) => line === is.lines[index]![0])) return sameLine;
  // A line in a comment moves with the code below it.
  return (line) => {
    const index = indexAt(was, line);
    return line + is.lines[index]![0] - was.lines[index]![0];
  };
}
