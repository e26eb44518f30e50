import { InputError } from '../../../base/errors.js';
import type { Edit } from '../../../model/layer.js';
import { takesResponse } from '../../../model/listing.js';
import type { Callable } from '../../../model/route.js';
import type { Sources } from '../../../model/source.js';
import { lineageOf, memberCallable, memberIn } from '../../../symbols/lineage.js';
import { declarationOf } from '../../../symbols/lookup.js';
import { isOwn, type BindingSite } from './binding-site.js';

/**
 * The function that a `@transform` names. For a class or an object, that is its `transform` method.
 */
function asFunction(callable: Callable, sources: Sources): Callable {
  const { import: source, member } = callable;
  const found = declarationOf(sources, source);
  if (member !== undefined || !found) return callable;
  const { kind, array } = found.declaration;
  if (kind === 'function' || (kind === 'value' && !array)) return callable;
  const lineage = lineageOf(sources, found);
  const method = memberIn(lineage, 'transform');
  if (method && !method.member.hidden) return memberCallable(source, lineage, method.member);
  throw new InputError(
    'unknown-transform',
    `${source.name} is no function, and has no public transform method.`,
    `Add one, or name a member: ${source.name}.member.`,
  );
}

/** Gives a route's call its `@transform`, which only a result that is sent can have. */
export function attachTransform(
  { route: { call }, scope, handler, sources, problems }: BindingSite,
  find: (edit: Edit<'transform'>) => Callable | undefined,
): void {
  const edit = scope.transform?.at(-1);
  if (!edit) return;
  const isSent = call && (call.native || takesResponse(call.arguments) ? call.returns : true);
  const found = isSent ? find(edit) : undefined;
  if (found) call!.transform = problems.attempt(edit.place, () => asFunction(found, sources));
  if (isSent && (!call.sends || call.sends === 'always')) return;
  // Whatever such a handler sends by itself would go out untransformed.
  problems[isSent ? 'note' : isOwn(edit, handler) ? 'error' : 'warn'](
    'invalid-tag',
    edit.place,
    isSent
      ? `${handler.action} may answer for itself, and @transform applies only to what it returns.`
      : `${handler.action} answers for itself, so @transform cannot apply to it.`,
    'Return the value, and leave the sending out.',
  );
}
