import { CLOSERS, KEY, LINK, matchAt } from '../tags/syntax/lexical.js';

/** A name among a tag's arguments, possibly dotted. */
export interface Word {
  text: string;
  start: number;
  /** The tag's key that it is a value of. */
  key?: string;
  /** A `key` is one of the tag's own, and `code` stands among a call's arguments, as in `allow(Role.Admin)`. */
  role: 'value' | 'key' | 'code' | 'routeParameter';
  isLink?: boolean;
  /** It stands inside quotes or a list. */
  isNested?: boolean;
}

const NAME = /[\p{L}_$][\p{L}\p{N}_$.-]*/uy;
const QUOTED = /(['"‘“])((?:\\.|(?!\1)[^’”\n])*)['"’”]?/y;
const PATH = /\/(?:\{[^}\s]*\}|[^\s,)\]])*/y;
const PATH_PARAMETER = /(?<=\{\*?|\/:)[\p{L}_$][\p{L}\p{N}_$]*/gu;
/** A chained member, a number, or the arguments of `throttle:5,60`. */
const NO_NAME = /[.\d][\w$.]*|:(?:[^\s,)\]]|,(?=[^\s/])(?!\w+=))+/y;

/**
 * The names in the text of a tag's arguments, with their offsets. Unlike the grammar, which gives values
 * and no offsets, it accepts a text that is half typed.
 */
export function wordsIn(text: string, offset: number, outer?: Pick<Word, 'key'>): Word[] {
  const words: Word[] = [];
  /** For each open bracket, whether it is a call's. */
  const open: boolean[] = [];
  let key = outer?.key;
  /** The key's value is complete, as after `key='a'`, or goes on only after a comma. */
  let value: 'none' | 'bare' | 'complete' = 'none';
  const add = (name: string, at: number, more?: Partial<Word>): void => {
    const role = open.includes(true) ? 'code' : 'value';
    const isNested = outer !== undefined || open.length > 0;
    words.push({ text: name, start: offset + at, key, role, isNested, ...more });
  };
  const startValue = (at: number, kind: 'bare' | 'complete'): void => {
    if (open.length > 0 || outer) return;
    const goesOn = kind === 'bare' && /[,，|*+]\s*$/.test(text.slice(0, at));
    if (value === 'complete' || (value === 'bare' && !goesOn)) key = undefined;
    value = kind;
  };

  for (let at = 0; at < text.length;) {
    const char = text[at]!;
    let match: RegExpExecArray | null;
    if ((match = matchAt(LINK, text, at))) {
      startValue(at, 'bare');
      add(match[1]!, at + match[0].lastIndexOf(match[1]!), { isLink: true });
    } else if ((match = matchAt(QUOTED, text, at))) {
      startValue(at, 'complete');
      if (!open.includes(true)) words.push(...wordsIn(match[2]!, offset + at + 1, { key }));
    } else if ((match = matchAt(PATH, text, at))) {
      startValue(at, 'bare');
      for (const found of match[0].matchAll(PATH_PARAMETER))
        add(found[0], at + found.index, { role: 'routeParameter' });
    } else if ((match = matchAt(KEY, text, at))) {
      if (open.length === 0 && !outer) {
        [key, value] = [match[1]!, 'none'];
        add(key, at, { role: 'key' });
      }
    } else if ((match = matchAt(NAME, text, at))) {
      startValue(at, 'bare');
      add(match[0], at);
    } else if ((match = matchAt(NO_NAME, text, at))) {
      if (/\d/.test(char)) startValue(at, 'bare');
    } else if (CLOSERS[char]) {
      const isCall = '(（'.includes(char);
      if (!isCall) startValue(at, 'complete');
      open.push(isCall);
    } else if (')）]}'.includes(char)) open.pop();
    at += match?.[0].length ?? 1;
  }
  return words;
}
