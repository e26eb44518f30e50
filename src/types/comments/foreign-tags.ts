import { CONSTRAINT_NAMES, type ConstraintName } from '../../model/types/constraints.js';
import type { FormatName } from '../../model/types/formats.js';
import type { TagIssue } from '../../model/types/graph.js';
import { slips } from '../../text/suggest.js';

/* Tags of other tools that look like rules. Each either works as one of ours, or is reported. */

/** tsoa's tags that work as a constraint. The text after one is tsoa's error message. */
const TSOA = new Map<string, [name: ConstraintName, value?: FormatName]>([
  ['isInt', ['integer']],
  ['isLong', ['integer']],
  ['isFloat', ['format', 'float']],
  ['isDouble', ['format', 'double']],
  ['isDate', ['format', 'date']],
  ['isDateTime', ['format', 'date-time']],
]);

/** Names that people guess for our constraints. */
const GUESSES = new Map<string, ConstraintName>([
  ['min', 'minimum'],
  ['max', 'maximum'],
  ['int', 'integer'],
  ['regex', 'pattern'],
]);

/** The constraint that one of tsoa's tags stands for. */
export function synonymOf(tag: string): { name: ConstraintName; text: string } | undefined {
  const [name, text = ''] = TSOA.get(tag) ?? [];
  return name && { name, text };
}

/** The constraint that an unknown tag was probably meant to be, such as `format date`. */
export function constraintMeantBy(name: string): string | undefined {
  return (
    TSOA.get(name)?.join(' ') ??
    GUESSES.get(name) ??
    CONSTRAINT_NAMES.find(
      (known) => Math.abs(known.length - name.length) < 2 && slips(name, known) < 2,
    )
  );
}

/** What to say of a tag that is no constraint, if it looks like a rule. `field` is absent in a type's comment. */
export function issueOfTag(name: string, field?: string): Omit<TagIssue, 'place'> | undefined {
  const message = `@${name} is no constraint, so it is not checked.`;
  if (field !== undefined && (name === 'ignore' || name === 'readOnly')) {
    return {
      severity: name === 'ignore' ? 'warning' : 'note',
      message: `@${name} does not keep a client from setting "${field}".`,
      hint: `Leave the field out of the request's type, as with Omit<…, '${field}'>, or remove the tag.`,
    };
  }
  if (/^m(?:in|ax)Properties$/.test(name))
    return {
      severity: 'note',
      message,
      hint: 'Count them in the handler, or in a @validate schema.',
    };
  const meant = constraintMeantBy(name);
  return meant === undefined ? undefined : { message, hint: `Write @${meant}.` };
}
