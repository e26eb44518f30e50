import type { Route } from '../../../model/route.js';
import type { Member, Sources } from '../../../model/source.js';
import { lineageOf } from '../../../symbols/lineage.js';
import { findLocal } from '../../../symbols/lookup.js';
import { originsOf } from '../../../symbols/origins.js';
import type { Context } from '../../context.js';
import type { DraftedController } from '../../layers/drafting.js';

/** The decorators of class-validator that say no more than a field's type does. */
const SAYS_TYPE =
  /^(?:Is(?:String|Number|Boolean|Array|Object|Enum|Optional|Defined|Date)|ValidateNested|Allow)$/;

const constraintFrom = (specifier: string, name: string): true | undefined =>
  (specifier === 'class-validator' && !SAYS_TYPE.test(name)) || undefined;
const exclusionFrom = (specifier: string, name: string): true | undefined =>
  (specifier === 'class-transformer' && name === 'Exclude') || undefined;

/**
 * NestJS and routing-controllers run class-validator on the classes that a handler takes, and
 * class-transformer on those that it returns. This warns where nothing seems to do so now.
 */
export function checkDtoFields(
  { handlers }: DraftedController,
  routes: readonly Route[],
  { sources, problems }: Context,
): void {
  for (const { action, current } of handlers) {
    const { file, member } = current;
    const route = routes.find((each) => each.action === action);
    if (!route?.call) continue;
    const imports = (name: string): boolean =>
      sources.read(file).imports.some(({ from }) => from === name);

    const isChecked = route.validate ?? route.middleware.some(({ name }) => /valid/i.test(name));
    for (const argument of isChecked ? [] : route.call.arguments) {
      if (argument.from !== 'body' && argument.from !== 'query') continue;
      const type = member.parameters?.find(({ name }) => name === argument.name)?.type;
      for (const { use, field, place } of decoratorsIn(sources, file, type, constraintFrom)) {
        if (field.docs.some(({ text }) => text.includes('@')) || imports('class-validator'))
          continue;
        problems.warn(
          'leftover-decorator',
          place,
          `class-validator's @${use} has no effect here, so "${field.name}" is only checked by its type.`,
          'Write a constraint in its comment, such as @format email or @minLength 2.',
        );
      }
    }

    if (route.call.transform) continue;
    for (const { use, field, place } of decoratorsIn(
      sources,
      file,
      member.resultType,
      exclusionFrom,
    )) {
      if (imports('class-transformer')) continue;
      problems.warn(
        'leftover-decorator',
        place,
        `class-transformer's @${use} has no effect here, so ${action} may send "${field.name}".`,
        'Declare the result without it and turn on trimResults, or name a function in @transform.',
      );
    }
  }
}

/** The known decorators on the fields of the class in a type such as `Promise<User[]>`. */
function decoratorsIn(
  sources: Sources,
  file: string,
  type: string | undefined,
  known: typeof constraintFrom,
) {
  const name =
    /^(?:(?:Promise|Array|Partial)<)*([A-Z][\w$.]*)(?:\[\]|>|\s*\|\s*(?:null|undefined))*$/.exec(
      type ?? '',
    )?.[1];
  const found = name === undefined ? undefined : findLocal(sources, file, name);
  if (typeof found !== 'object' || found.declaration.kind !== 'class') return [];
  const { chain, members } = lineageOf(sources, found);
  if (members.has('toJSON') && known === exclusionFrom) return [];
  return chain.flatMap(({ file: home, declaration: { members = [], dataFields = [] } }) =>
    [...members, ...dataFields].flatMap((field: Member) => {
      const use = field.decorators?.find(
        (each) => originsOf(sources, home, each.name, known).length > 0,
      );
      return use
        ? { use: use.name, field, place: { file: home, line: use.line, column: use.column } }
        : [];
    }),
  );
}
