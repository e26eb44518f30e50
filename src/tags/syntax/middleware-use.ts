import { InputError } from '../../base/errors.js';
import type { Suffix } from '../../model/expression.js';
import { parseSuffixes, type WrittenLeaf } from './code.js';
import { LINK } from './lexical.js';

const USE = /^([\p{L}_$#][\p{L}\p{N}_$.#-]*)(?::(.*)|([(（].*))?$/su;
const LINKED_NAME = new RegExp(`^${LINK.source}`, 'u');

export interface MiddlewareUse {
  name: string;
  /** The name was written as `{@link name}`. */
  isLink: boolean;
  suffixes: Suffix<WrittenLeaf>[];
  /** The arguments, where they follow a colon. */
  words?: string[];
}

/** `auth`, `throttle:5,60`, `throttle(5, 60)` or `body('email').isEmail()`. */
export function parseMiddlewareUse(text: string): MiddlewareUse {
  const plain = text.replace(LINKED_NAME, '$1');
  const [, name, afterColon, inBrackets] = USE.exec(plain) ?? [];
  if (name === undefined || afterColon === '' || /\s|^:\w/.test(afterColon ?? '')) {
    throw new InputError(
      'unknown-middleware',
      `"${text}" is not the name of a middleware.`,
      'Separate names with commas, write arguments as throttle:5,60 or throttle(5, 60), and put a dash before prose.',
    );
  }
  const words = afterColon?.split(',');
  const suffixes: MiddlewareUse['suffixes'] = words
    ? [{ args: words.map((value) => ({ kind: 'value', value })) }]
    : parseSuffixes(inBrackets ?? '');
  return { name, isLink: plain !== text, suffixes, words };
}
