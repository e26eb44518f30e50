import { InputError, messageOf } from '../base/errors.js';
import type { Layer } from '../model/layer.js';
import type { Problems } from '../model/problem.js';
import { openDraft, type Session, type Visitor } from './draft.js';
import type { Reading } from './syntax/reading.js';
import type { TagSubject } from './tag.js';

/** Runs a tag's code. Whatever it throws is an error at the place where the tag was used. */
function run(session: Session, work: () => unknown): void {
  try {
    const result = work();
    if (result instanceof Promise) {
      result.catch(() => undefined);
      throw new TypeError('apply() must not be async');
    }
  } catch (error) {
    const { problems, place, name } = session;
    if (error instanceof InputError) problems.error(error.code, place, error.message, error);
    else
      problems.error(
        'tag-failed',
        place,
        `@${name} failed: ${messageOf(error)}`,
        'Check its arguments, or the code of the tag.',
      );
  }
}

/** Applies a comment's tags to a layer. Returns the callbacks that they passed to `eachHandler`. */
export function applyTags(
  layer: Layer,
  { uses }: Reading,
  subject: TagSubject,
  problems: Problems,
): Visitor[] {
  const session: Session = { subject, problems, name: '', place: layer.place, visitors: [] };
  const draft = openDraft(layer, session);
  for (const { tag, name, place, args, error } of uses) {
    if (error) problems.error(error.code, place, error.message, error);
    else if (tag.scope !== undefined && tag.scope !== 'both' && tag.scope !== subject.kind) {
      const [here, there] = ['a handler', 'a class, a file header or a route.ini'];
      const onClass = subject.kind === 'class';
      problems.error(
        'tag-scope',
        place,
        `@${name} has no effect on ${onClass ? there : here}.`,
        `Move it to ${onClass ? here : there}.`,
      );
    } else {
      session.name = name;
      session.place = place;
      run(session, () => tag.apply(draft, args!));
    }
  }
  return session.visitors;
}

export function applyVisitor(
  layer: Layer,
  visitor: Visitor,
  subject: TagSubject,
  problems: Problems,
): void {
  const session: Session = {
    subject,
    problems,
    name: visitor.name,
    place: visitor.place,
    visitors: [],
  };
  run(session, () => visitor.visit(openDraft(layer, session)));
}
