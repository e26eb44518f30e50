import type { Source } from '../arguments/source.js';
import { partOf } from '../framework.js';
import { isForm, wasPassedOver } from '../handlers/parsed-body.js';
import { Refusal, type Fault } from '../handlers/refusal.js';
import { DEEPEST, MISFIT, type Shape, type Walk } from './shape.js';

type Manner = Partial<Pick<Walk, 'isText' | 'unknownFields' | 'fillsDefaults'>>;

/** A value as its type has it. Throws a Refusal where it does not fit. */
export function fitted(
  value: unknown,
  shape: Shape,
  at: NonNullable<Source['at']>,
  { isText = false, unknownFields = 'strip', fillsDefaults = true }: Manner,
): unknown {
  const isHeaders = at.in === 'headers';
  const walk: Walk = {
    isText,
    isHeaders,
    unknownFields,
    fillsDefaults,
    misfits: [],
    depth: 0,
    isTooDeep: false,
    isTrying: false,
    distance: 0,
  };
  const result = shape.parse(value, walk);
  if (result !== MISFIT && !walk.isTooDeep) return result;
  const tooDeep = { path: [], message: `is nested more than ${DEEPEST} levels deep` };
  const faults = (walk.isTooDeep ? [tooDeep] : walk.misfits).map(({ path, message }): Fault => {
    // A key may be as long as the body, and would stand in every fault under it.
    const keys = [...(at.key === undefined ? [] : [at.key]), ...path.reverse()].map((key) =>
      String(key).slice(0, 100),
    );
    return { in: at.in, name: keys.length > 0 ? keys.join('.') : at.in, message };
  });
  throw new Refusal(400, faults);
}

/** `manner` says how a value is checked, given whether it is text. A body comes with the request's headers. */
function fitting(
  source: Source,
  shape: Shape,
  manner: (value: unknown, isText: boolean, headers: unknown) => Manner,
): Source {
  const at = source.at!;
  return {
    ...source,
    async read(exchange, isOptional) {
      const value = await source.read(exchange, isOptional);
      if (value === undefined) return value;
      const headers = at.in === 'body' ? await partOf(exchange[0], 'headers') : undefined;
      const isText = at.in !== 'body' || isForm(headers);
      try {
        return fitted(value, shape, at, manner(value, isText, headers));
      } catch (error) {
        // A request without a query still has an empty one.
        const isLeftOut =
          at.key === undefined && at.in !== 'body' && Object.keys(value ?? {}).length === 0;
        if (isOptional && isLeftOut) return undefined;
        throw error;
      }
    },
  };
}

/** A part of the request, parsed by the type of its parameter. */
export function typed(
  source: Source,
  shape: Shape,
  options: Pick<Manner, 'unknownFields'> = {},
): Source {
  return fitting(source, shape, (value, isText, headers) => {
    if (!headers || !wasPassedOver(value, headers)) return { ...options, isText };
    throw new Refusal(400, [{ in: 'body', name: 'body', message: 'must be JSON or a form' }]);
  });
}

/** The same for what a `@from…` tag names. It fills in no default, and converts a JSON value that holds no object. */
export function loosely(
  source: Source,
  shape: Shape,
  options: Pick<Manner, 'unknownFields'> = {},
): Source {
  const isSingle = (value: unknown): boolean => typeof value !== 'object' || value === null;
  return fitting(source, shape, (value, isText) => ({
    unknownFields: 'keep',
    ...options,
    fillsDefaults: false,
    isText: isText || [value].flat().every(isSingle),
  }));
}
