import type { Call } from '../../model/route.js';
import { question, type TrackedSources } from '../../symbols/tracking.js';
import { isDataType } from '../../types/written/data-type.js';
import type { HandlerSource } from '../layers/handlers.js';

const declaredRange = question('result range', (sources, file, ...written) =>
  isDataType(written.join('\0'), file, sources) ? 'no events' : 'anything',
);

/**
 * The kinds of result that a handler may return, which decide how much code for sending is
 * generated. In doubt it is `anything`.
 */
export function rangeOf(
  { returns, transform }: Call,
  { callable, current: { file, member } }: HandlerSource,
  sources: TrackedSources,
): Call['range'] {
  const { behaviour, wrapped, madeBy, decorators, resultType } = member;
  if (transform || !behaviour || wrapped || madeBy || decorators?.length) return 'anything';
  if (returns === 'other')
    return resultType === undefined ? 'anything' : sources.ask(declaredRange, file, resultType);
  // A method may be replaced, as by a subclass that `resolve` builds.
  const isCertain = callable.member === undefined && (!behaviour.answers || behaviour.onlyLiterals);
  return isCertain ? 'literals' : 'no events';
}
