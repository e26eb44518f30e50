import type { Member } from '../../../model/source.js';
import { dottedName, type AnyFunction } from '../ast/expressions.js';
import { walk } from '../ast/tree.js';

/** Each `new HttpError(404, 'No such user')` in a function, and in those inside it. */
export function refusalsIn(fn: AnyFunction, text: string): Member['refusals'] {
  if (!text.slice(fn.start, fn.end).includes('HttpError')) return undefined;
  const refusals: NonNullable<Member['refusals']> = [];
  walk(fn, (node) => {
    if (node.type !== 'NewExpression' || !/(?:^|\.)HttpError$/.test(dottedName(node.callee) ?? ''))
      return;
    const [status, detail] = node.arguments.map((each) =>
      each.type === 'Literal' ? each.value : undefined,
    );
    refusals.push({
      status: typeof status === 'number' ? status : undefined,
      detail: typeof detail === 'string' ? detail : undefined,
    });
  });
  return refusals;
}
