import type { Problems } from '../../model/problem.js';
import type { Reading } from '../../tags/syntax/reading.js';
import { constraintMeantBy, isConstraintTag } from '../../types/comments/field-comment.js';

/** Notes tsoa's way to constrain a parameter, `@minLength name 3` in its handler's comment. */
export function noteLostConstraints({ others }: Reading, problems: Problems): void {
  for (const { name, text, place } of others) {
    const constraint = isConstraintTag(name)
      ? name
      : /^(?:is|m)/.test(name) && constraintMeantBy(name);
    const [parameter, ...value] = text.split(/\s+/);
    if (!constraint || !/^[A-Za-z_$][\w$]*$/.test(parameter!)) continue;
    problems.note(
      'invalid-constraint',
      place,
      `@${name} is not checked in a handler's comment.`,
      `Put /** ${[`@${constraint}`, ...value.slice(0, 1)].join(' ')} */ on a type alias, and declare "${parameter}" with that type.`,
    );
  }
}
