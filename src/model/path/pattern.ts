import { remember } from '../../base/collections.js';
import { InputError, messageOf } from '../../base/errors.js';

/** Checks a parameter's pattern, and drops the anchors and slashes that people write around it. */
export function parsePattern(written: string): string {
  const [, body = written, flags = ''] = /^\/(.+)\/([dgimsuy]*)$/s.exec(written) ?? [];
  if (flags.replace('u', '') !== '') {
    throw invalid(written, 'flags are not supported', 'Spell out both cases, as in [a-zA-Z].');
  }
  const pattern = body.replace(/^(?:\^|\\A)/, '').replace(/(?<!\\)(?:\$|\\[zZ])$/, '');
  if (pattern === '') throw invalid(written, 'it is empty', "Write a regex, such as '\\d+'.");
  try {
    new RegExp(pattern, flagsFor(pattern));
  } catch (error) {
    const reason = messageOf(error).replace(/^.*: /s, '').toLowerCase();
    throw invalid(written, reason, 'Patterns are JavaScript regular expressions.');
  }
  return pattern;
}

function invalid(pattern: string, reason: string, hint: string): InputError {
  return new InputError('invalid-pattern', `The pattern ${pattern} is invalid: ${reason}.`, hint);
}

/** The `u` flag forbids common escapes such as `\-`, so only patterns that need it get it. */
export function flagsFor(pattern: string): string {
  return /\\[pPu]\{|[\ud800-\udbff][\udc00-\udfff]/.test(pattern) ? 'u' : '';
}

const compiled = new Map<string, RegExp>();

/** The regex that tests a whole value. */
export function wholeValue(pattern: string): RegExp {
  return remember(compiled, pattern, () => {
    const body = pattern.includes('|') ? `(?:${pattern})` : pattern;
    return new RegExp(`^${body}$`, flagsFor(pattern));
  });
}

/** Whether the pattern is written to take in slashes: `.+`, `.*`, or one that names a slash. */
export function spansSegments(pattern: string): boolean {
  return /^\.[+*]\??$/.test(pattern) || pattern.replace(/\[\^[^\]]*\]/g, '').includes('/');
}

export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
