import { escapeRegex } from './path/pattern.js';
import type { Note, Problem, Range } from './problem.js';

/** The tag's name, word or single character that a text starts with. */
const FIRST_WORD = /^[@＠]?[\p{L}\p{N}_$]+(?:-[\p{L}\p{N}_]+)*|^\S/u;
const NEXT_TAG = /(?<!\{)[@＠]\p{L}|\*\//u;
const LONGEST_TAG_LINES = 20;

/** The text from a problem's place to the end of the tag that starts there, or else of its line. */
function textAt(lines: readonly string[], line: number, column: number): string {
  const first = lines[line - 1]!.slice(column - 1);
  const isTag = /^[@＠]/.test(first);
  let text = first;
  // A line of a route.ini goes on after a comma.
  for (const next of lines.slice(line, line + LONGEST_TAG_LINES))
    if (isTag || /[,\\]\s*$/.test(text)) text += `\n${next}`;
  const end = isTag ? text.slice(1).search(NEXT_TAG) : -1;
  return end < 0 ? text : text.slice(0, end + 1);
}

/** The values that a message names: in quotes, or in braces for a route parameter. */
function valuesIn(message: string): string[] {
  return Array.from(message.matchAll(/"([^"]+)"|\{(\w+)\}/g), ([, text, name]) => text ?? name!);
}

/**
 * The word that a problem is about. Its place is the start of a tag, so this is the first value that its
 * message names and that tag has, or else the word at its place. `lines` are those of its file.
 */
export function rangeOf(problem: Problem | Note, lines: readonly string[]): Range | undefined {
  const { line, column = 1, message, fixes = [] } = problem;
  if (line === undefined || lines[line - 1] === undefined) return undefined;
  const text = textAt(lines, line, column);
  const spanning = (offset: number, length: number): Range => {
    const before = text.slice(0, offset).split('\n');
    const start = {
      line: line + before.length - 1,
      column: (before.length > 1 ? 1 : column) + before.at(-1)!.length,
    };
    return { start, end: { line: start.line, column: start.column + length } };
  };
  const replaced = fixes.flatMap((fix) => (fix.kind === 'replace' ? fix.word : []));
  for (const value of problem.code === 'syntax' ? [] : [...replaced, ...valuesIn(message)]) {
    const at = text.search(new RegExp(`(?<![\\w$@-])${escapeRegex(value)}(?![\\w$-])`));
    if (at >= 0 && !value.includes('\n')) return spanning(at, value.length);
  }
  return spanning(0, FIRST_WORD.exec(text)?.[0].length ?? 1);
}
