import type { Member, Parameter, Sources } from '../../model/source.js';
import { lineageOf } from '../../symbols/lineage.js';
import { findLocal, holdsMembers, type Declared } from '../../symbols/lookup.js';
import type { Word } from '../../tags/syntax/code.js';
import { closest } from '../../text/suggest.js';
import type { Remark } from './text-or-code.js';

/*
 * In `can(posts.edit)`, the argument may be meant as text although the file has a service called
 * `posts`.
 */

const RIGHT = /^(?:role|permission|ability|abilitie|right|scope|action)s?$/;

const isTypedAsText = ({ type = '' }: Parameter): boolean =>
  /^(?:readonly\s+)?string(?:\[\])?$/.test(type);

const isPlainFunction = ({ parameters, wrapped }: Member): boolean =>
  parameters !== undefined && !wrapped;

/** Whether `holder.member` is a method, or is missing from something that holds no data. */
function hasNoText(sources: Sources, holder: Declared, member: string): boolean {
  const { kind, array, keys, interfaceSummary } = holder.declaration;
  if (array) return !(member in Array.prototype) && !/^\d/.test(member);
  // A type alias may share its name with a constant, so only an interface is sure to be no value.
  if (kind === 'type') return interfaceSummary !== undefined;
  if (kind !== 'object' && kind !== 'instance') return false;
  const { members } = lineageOf(sources, holder);
  const isMethod = (name: string): boolean => {
    const version = members.get(name)?.at(-1);
    return version !== undefined && isPlainFunction(version.member);
  };
  const names = keys?.map(([key]) => key);
  return isMethod(member) || (names?.every(isMethod) === true && !closest(member, names));
}

/**
 * Keeps an unquoted argument as text where its parameter takes a string, and the declaration of the
 * same name cannot give one.
 */
export function namesakeOf(
  { code }: Word,
  parameter: Parameter,
  file: string,
  sources: Sources,
): Remark | undefined {
  const isTyped = isTypedAsText(parameter) && !parameter.inferred;
  const name = parameter.rest ?? parameter.name;
  if (!isTyped && !(parameter.type === undefined && RIGHT.test(name))) return undefined;
  const [head, first, more] = code?.kind === 'chain' ? [code.head, ...code.suffixes] : [code];
  if (head?.kind !== 'name' || head.isLink || more || (first && !('member' in first)))
    return undefined;
  const found = findLocal(sources, file, head.name);
  if (typeof found !== 'object') return undefined;

  const { array } = found.declaration;
  const takesList = parameter.rest === undefined && parameter.type?.endsWith('[]');
  const isNamesake = first
    ? hasNoText(sources, found, first.member)
    : isTyped && (array ? !takesList : holdsMembers(found.declaration));
  if (!isNamesake) return undefined;
  return {
    level: 'note',
    reason: `goes to "${name}", and the ${head.name} of this file gives no text`,
    hint: 'To pass the value, write it in {@link …}.',
  };
}
