import type { Advice } from '../../base/errors.js';
import type { Parameter } from '../../model/source.js';
import type { Word } from '../../tags/syntax/code.js';
import { isPlainType } from '../../types/written/plain-type.js';

/* What the spelling of an unquoted argument says about whether it is meant as text or as code. */

/** Why an unquoted argument is passed as text. Without `level`, nothing is reported. */
export interface Remark extends Advice {
  level?: 'note' | 'warn' | 'error';
  /**
   * Ends a sentence whose subject is the argument, as in "is not something that a file exports".
   */
  reason: string;
}

const PLAINLY_TEXT: Remark = { reason: '', hint: '' };
const EXPORT_IT = 'Export the value as a constant, and name that.';

export const TOO_MUCH: Remark = {
  level: 'warn',
  reason: 'is more JavaScript than a tag can hold',
  hint: EXPORT_IT,
};

/** What to report of an argument that looks like code but is passed as text, such as `a || b`. */
export function ambiguityOf({ text, code, isTemplate }: Word): Remark | undefined {
  if (isTemplate) return TOO_MUCH;
  if (!code) {
    // A function or a link is never meant as text. The others could be a program's own notation.
    if (/=>|^function\b.*\{|\{@link/s.test(text)) return { ...TOO_MUCH, level: 'error' };
    return /^new \p{Lu}\S*\(|\?\.|\s(?:&&|\|\||\?\?)\s/u.test(text) ? TOO_MUCH : undefined;
  }
  if (code.kind === 'regex' && /^\/[\w.:~@{}-]+\/$/.test(text)) {
    const hint = `For a regex, write /(?:${code.source})/.`;
    return { level: 'note', reason: 'could be a path', hint };
  }
  if (code.kind === 'value' && /^-?\d+\.\d*0$/.test(text))
    return {
      level: 'note',
      reason: 'could be a version',
      hint: `For a number, write ${code.value}.`,
    };
  // Dates, ranges, rates, media types and words with dashes.
  if (code.kind !== 'arithmetic' || /[\s*(){]/.test(text)) return undefined;
  if (!/^[\d.]+[-/][\d.]+$/.test(text)) return /^[\d_.+%]+$/.test(text) ? undefined : PLAINLY_TEXT;
  const hint = 'For arithmetic, put spaces around the operator.';
  return { level: 'note', reason: 'could be a range or a rate', hint };
}

/** The names in text that would be code but for its operators: `A.b | A.c`, `-LIMIT`, `a.b as T`. */
export function namesAmongOperators(text: string): string[] {
  const names = text
    .replace(/\s+(?:as|satisfies)\s+[\w$.<>[\]]+$/, '')
    .split(/^[-+]|[\s|&!~^]+/)
    .filter(Boolean);
  const isProse = /^[\p{L}\s]+$/u.test(text) && !/\sas\s/.test(text);
  return !isProse && names.every((name) => /^[\p{L}_$][\p{L}\p{N}_$.]*$/u.test(name)) ? names : [];
}

/** Whether nobody would mean this as text: `5 * MINUTE`, `...roles`. */
export function isSurelyCode({ text, code }: Word): boolean {
  if (code?.kind === 'spread') return true;
  return (
    code?.kind === 'arithmetic' &&
    /\*|\s\+\s/.test(text) &&
    code.operands.some(({ kind }) => kind === 'value')
  );
}

/** Whether a factory's parameter asks for a schema or a class, for which a string would pass everything. */
function wantsObject({ name, type = '' }: Parameter): boolean {
  if (isPlainType(type) || /^keyof\b|['"]/.test(type)) return false;
  return (
    /(?:schema|rule|validation|validator|dto)s?$/i.test(name) ||
    /^(?:z|Joi|yup)\.|^\w*(?:Zod[A-Z]|(?:Schema|Constructor)\b)/.test(type)
  );
}

/**
 * What to report of an argument whose name is not found. `Role.Admin` and `userSchema` look like
 * missing imports. `posts.edit` is taken for text, unless its `parameter` needs an object.
 */
export function doubtAbout(word: Word, parameter?: Parameter): Remark | undefined {
  const { text, code } = word;
  if (/^(?:process\.env|import\.meta|globalThis|this|Math|Number|Date|JSON)\.\S/.test(text))
    return { level: 'warn', reason: 'is not something that a file exports', hint: EXPORT_IT };
  const isWanted = parameter !== undefined && wantsObject(parameter);
  const isSlip =
    (code?.kind === 'chain' && /^\p{Lu}|\(/u.test(text)) ||
    /^[\w$]+(?:Schema|Rule|Validation|Validator|Dto|DTO)s?(?:\.|$)/.test(text) ||
    (isWanted && /[.\p{Lu}]/u.test(text)) ||
    isSurelyCode(word);
  if (!isSlip && !isWanted) return undefined;
  return {
    level: isSlip ? 'warn' : 'note',
    reason: 'uses a name that its file neither imports nor exports',
    hint: 'Import it there. In the config or a route.ini, write {@link name} for an export of src/middleware.',
    fixes: [{ kind: 'import', name: /^[\w$]*/.exec(text)![0] }],
  };
}
