import type { Doc } from '../../model/source.js';
import { Comments } from '../../scanner/parsing/comments.js';
import { holdsMembers } from '../../symbols/lookup.js';
import { locator } from '../../text/locator.js';
import { isIni, type Parsed } from '../documents.js';
import type { FileText } from '../file-text.js';
import { docCommentAt } from '../source-text.js';
import { commentsOf, offsetIn, type Comment } from '../written-tags.js';

/** The comment that the user is typing in, cut off at the cursor. */
export interface TypedComment extends Comment {
  /** It stands on a type, a field or a parameter, where constraints go. */
  isOnType: boolean;
}

const TYPE = /^\s*(?:export\s+)?(?:declare\s+)?(?:type|interface)\s+[\w$]/;
/** A name with a type or a literal, as in `page?: number` or `page = 1`. */
const FIELD =
  /^\s*(?:(?:public|readonly|declare)\s+)*(?:[\w$]+|'[^'\n]*'|"[^"\n]*")[?!]?\s*(?::|=\s*(?:[-\d'"[]|true|false))/;

/** `good` is the last version of the file that parsed, which says what the comment stands on. */
export function typedComment(
  file: string,
  current: FileText,
  offset: number,
  good: Parsed,
): TypedComment | undefined {
  const { text } = current;
  if (isIni(file)) {
    const doc: Doc = { text: text.slice(0, offset), line: 1, columns: [], style: 'ini' };
    return { file, doc, isOnType: false };
  }
  const span = docCommentAt(text, offset);
  if (!span) return undefined;
  const locate = locator(text);
  const closed = `${text.slice(0, offset)}x */`;
  const value = closed.slice(span.start + 2, -2);
  const block = { type: 'Block', value, start: span.start, end: closed.length } as const;
  const [whole] = new Comments(closed, [block], locate, false).between(0, Infinity);
  if (!whole) return undefined;
  const doc = { ...whole, text: whole.text.slice(0, offsetIn(whole, locate(offset))) };

  const start = current.moveTo(good.text, { start: span.start, end: span.start + 3 })?.start;
  const line = start === undefined ? undefined : locator(good.text.text)(start).line;
  const { owner, holder } =
    commentsOf(file, good.module).find((each) => each.doc.line === line) ?? {};
  const after = text.slice(span.end, span.end + 300);
  const isFunction = owner && (owner.parameters ?? owner.standsFor ?? owner.madeBy);
  const isHolder = owner && owner === holder && holdsMembers(holder);
  const isOnType =
    TYPE.test(after) ||
    /@typedef\b/.test(doc.text) ||
    (!isFunction && !isHolder && FIELD.test(after));
  return { file, doc, owner, holder, isOnType };
}
