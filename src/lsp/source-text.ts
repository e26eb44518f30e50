import { escapeRegex } from '../model/path/pattern.js';
import type { Span } from './file-text.js';

/* Tells code from comments and strings without a parser, since the text may be half typed. */

const COMMENT = String.raw`\/\/.*|\/\*[^]*?(?:\*\/|$)`;
const STRING = String.raw`'(?:\\.|[^\\'\n])*'|"(?:\\.|[^\\"\n])*"`;
const TEMPLATE = String.raw`\x60(?:\\[^]|[^\\\x60])*\x60`;
/** A slash starts a regular expression where no value stands before it. */
const REGEX = String.raw`(?<=(?:[=(,:[!&|?{;>]|\breturn)\s{0,40})\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^\\/\n[])+\/`;
const NOT_CODE = new RegExp([COMMENT, STRING, TEMPLATE, REGEX].join('|'), 'g');

/** The doc comment around an offset. One that is not closed yet ends at the offset. */
export function docCommentAt(text: string, offset: number): Span | undefined {
  for (const { 0: found, index: start } of text.matchAll(NOT_CODE)) {
    if (start + 3 > offset) break;
    if (!/^\/\*\*(?![*/])/.test(found)) continue;
    const end = start + found.length;
    if (!found.endsWith('*/')) return { start, end: offset };
    if (offset <= end - 2) return { start, end };
  }
  return undefined;
}

/** Each place where a name stands as a whole word outside comments. A string counts if it is that name. */
export function wordsInCode(text: string, name: string): Span[] {
  const code = text.replace(NOT_CODE, (found) =>
    found[0] === '`' || found.slice(1, -1) === name || /^\/\*\*\s*@import\b/.test(found)
      ? found.replace(/(?<=from\s*)['"].*['"]/, (path) => ' '.repeat(path.length))
      : ' '.repeat(found.length),
  );
  const word = new RegExp(`(?<![\\w$])${escapeRegex(name)}(?![\\w$])`, 'g');
  return Array.from(code.matchAll(word), ({ index }) => ({
    start: index,
    end: index + name.length,
  }));
}
