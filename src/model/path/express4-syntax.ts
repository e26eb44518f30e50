import { withBareParameters } from './syntax.js';

/** A choice, a repeat, a range of characters or an anchor. `c++`, `$metadata` and `Items(1)` are plain names. */
const REGEX_SYNTAX = /\||\w\+(?=[\w([])|[)\]]\+|\[\^?(?:\w-\w)+\]|^\^|\$$/;

/**
 * The message and the fix for a path such as `/ab+c`, which Express 4 reads as a regex and docroute
 * as text.
 */
export function express4Syntax(path: string): { message: string; hint: string } | undefined {
  if (!/[|+^$[]/.test(path)) return undefined;
  const skeleton = withBareParameters(path);
  const found = REGEX_SYNTAX.exec(skeleton)?.[0];
  if (found === undefined) return undefined;

  let count = 0;
  const segments = skeleton.replace(/^\^|\$$/g, '').split('/');
  const spelled = segments.map((segment) =>
    REGEX_SYNTAX.test(segment)
      ? `{part${++count > 1 ? count : ''}:${segment.replace(/^\(([^()]*)\)$/, '$1').replaceAll('.', '\\.')}}`
      : segment,
  );
  // A pattern cannot hold parameters, and one that is cut at a slash is no pattern.
  const isRewritable = segments.every(
    (segment) =>
      !(REGEX_SYNTAX.test(segment) && segment.includes('{')) &&
      segment.split('(').length === segment.split(')').length,
  );
  const ours =
    isRewritable && !/\{[^}]*:|:\w+[({]|</.test(path)
      ? spelled.join('/')
      : 'a parameter with a pattern, such as {part:x|y}';
  const char = /[|+^$-]/.exec(found)![0];
  const encoded = `%${char.charCodeAt(0).toString(16).toUpperCase()}`;
  return {
    message: `The path "${path}" is not read as a regex, as Express 4 would read it.`,
    hint: `Write ${ours}. If the "${char}" itself is meant, write ${encoded}.`,
  };
}
