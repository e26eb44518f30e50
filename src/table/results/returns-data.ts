import type { Call } from '../../model/route.js';
import { question, type TrackedSources } from '../../symbols/tracking.js';
import { isDataType } from '../../types/written/data-type.js';
import type { HandlerSource } from '../layers/handlers.js';

const declaredKind = question('result kind', (sources, file, ...written) =>
  isDataType(written.join('\0'), file, sources) ? 'data' : 'anything',
);

/** Whether a handler is sure to return JSON data, text or nothing, by its code or by its declared type. */
export function returnsData(
  { returns, transform, contentType }: Call,
  { callable, current: { file, member } }: HandlerSource,
  sources: TrackedSources,
): boolean {
  const { behaviour, wrapped, madeBy, decorators, resultType } = member;
  if (transform || contentType || !behaviour || wrapped || madeBy || decorators?.length)
    return false;
  // A method may be replaced, as by a subclass that `resolve` builds.
  const isWrittenOut =
    returns !== 'other' &&
    callable.member === undefined &&
    (!behaviour.answers || behaviour.onlyLiterals);
  if (isWrittenOut) return true;
  return resultType !== undefined && sources.ask(declaredKind, file, resultType) === 'data';
}
