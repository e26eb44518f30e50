import type { Problems } from '../../model/problem.js';
import { isConstraint } from '../../model/types/constraints.js';
import type { Reading } from '../../tags/syntax/reading.js';
import { splitComment } from '../../types/comments/field-comment.js';
import { constraintMeantBy, synonymOf } from '../../types/comments/foreign-tags.js';
import type { DraftedHandler } from '../layers/handlers.js';

/** Notes tsoa's way to constrain a parameter, `@minLength name 3` in its handler's comment. */
export function noteLostConstraints({ others }: Reading, problems: Problems): void {
  for (const { name, text, place } of others) {
    const constraint = isConstraint(name)
      ? name
      : /^(?:is|m)/.test(name) && constraintMeantBy(name);
    const [parameter, ...value] = text.split(/\s+/);
    if (!constraint || !/^[A-Za-z_$][\w$]*$/.test(parameter!)) continue;
    problems.note(
      'invalid-constraint',
      place,
      `@${name} is not checked in a handler's comment.`,
      `Put /** ${[`@${constraint}`, ...value.slice(0, synonymOf(name) ? 0 : 1)].join(' ')} */ on a type alias, and declare "${parameter}" with that type.`,
    );
  }
}

/** Notes the constraints in a parameter's own comment. Only those of types are checked. */
export function noteParameterConstraints(
  { action, current: { file, member } }: DraftedHandler,
  problems: Problems,
): void {
  for (const { name, comment } of member.parameters ?? []) {
    for (const tag of comment === undefined ? [] : splitComment(comment).tags) {
      if (!isConstraint(tag.name) && !synonymOf(tag.name)) continue;
      problems.note(
        'invalid-constraint',
        { file, line: member.line, column: member.column },
        `@${tag.name} on the parameter "${name}" of ${action} is not checked.`,
        `Put the tag on a field, or on a type alias that "${name}" has as its type.`,
      );
    }
  }
}
