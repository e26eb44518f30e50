import type { MethodUse } from '../../../model/decorators.js';
import type { Route } from '../../../model/route.js';
import type { Lineage, Version } from '../../../symbols/lineage.js';
import { originsOf } from '../../../symbols/origins.js';
import type { Context } from '../../context.js';
import type { DraftedController } from '../../layers/drafting.js';
import { isTsoaController } from './libraries.js';
import { answersWith } from './replacements.js';

type Call = MethodUse & { file: string };

/**
 * Reports `this.setStatus` and `this.setHeader` of tsoa's `Controller`, wherever a route reaches them.
 * They only fill fields that tsoa's own router reads.
 */
export function checkControllerCalls(
  { holder, handlers }: DraftedController,
  routes: readonly Route[],
  { sources, problems }: Context,
): void {
  const [root] = holder?.lineage.chain ?? [];
  const parent = root?.declaration.parent;
  if (!holder || !root || !parent) return;
  const isTsoa =
    parent.from === undefined
      ? originsOf(sources, root.file, parent.names.join('.'), isTsoaController).length > 0
      : isTsoaController(parent.from, parent.names[0] ?? '');
  if (!isTsoa) return;

  const constructors = holder.lineage.chain.map(({ file, declaration: member }) => ({
    file,
    member,
  }));
  for (const { action, current } of handlers) {
    const own = routes.filter((route) => route.action === action);
    if (own.length === 0) continue;
    const calls = inheritedCalls([current, ...constructors], holder.lineage);
    const has = (pattern: RegExp): boolean => calls.some(({ name }) => pattern.test(name));
    for (const { name, number, file, line, column } of calls) {
      const isStatus = name === 'setStatus';
      // A handler that reads the value back may well send it itself.
      if (isStatus ? has(/^getStatus$/) : name !== 'setHeader' || has(/^getHeaders?$/)) continue;
      const place = { file, line, column };
      const message = `this.${name} of tsoa's Controller has no effect here`;
      const isSame = ({ status }: Route): boolean =>
        number !== undefined && answersWith(number, status, current.member);
      if (isStatus && own.every(isSame)) {
        const same = `${message}. The route answers ${number} without it.`;
        problems.note('leftover-call', place, same, 'Remove the call.');
        continue;
      }
      problems.error(
        'leftover-call',
        place,
        `${message}, so the ${isStatus ? 'status' : 'header'} would not be sent.`,
        isStatus
          ? `Write return reply(value, { status: ${number ?? '…'} }), or ${number !== undefined && number < 400 ? `@status(${number}) for every answer` : `throw new HttpError(${number ?? '…'})`}.`
          : 'Write return reply(value, { headers: { … } }).',
      );
    }
  }
}

/** The calls of methods that no class of the project defines, from `starts` and all that they call. */
function inheritedCalls(starts: Version[], { members }: Lineage): Call[] {
  const calls: Call[] = [];
  const reached = new Map(starts.map(({ member, file }) => [member, file]));
  for (const [member, file] of reached) {
    for (const use of member.methodUses ?? []) {
      const versions = members.get(use.name) ?? [];
      const own = use.onSuper ? versions.findIndex((each) => each.member === member) : -1;
      const target = own < 0 ? versions.at(-1) : versions[own - 1];
      if (target) reached.set(target.member, target.file);
      else calls.push({ ...use, file });
    }
  }
  return calls;
}
