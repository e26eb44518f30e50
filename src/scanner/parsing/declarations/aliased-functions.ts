import type { Declaration, Member } from '../../../model/source.js';

/** Gives `export const a = b`, `wrap(b)` and `a = this.b.bind(this)` the signature of `b`. */
export function followReferences(
  declarations: readonly Declaration[],
  byName: ReadonlyMap<string, Declaration>,
): void {
  const follow = (member: Member, siblings: readonly Member[]): void => {
    const { refers } = member;
    if (refers === undefined) return;
    const isSibling = refers.startsWith('this.');
    const target = isSibling
      ? siblings.find(({ name }) => name === refers.slice(5))
      : byName.get(refers);
    if (isSibling || (member.wrapped && !target?.parameters)) delete member.refers;
    if (!target?.parameters) return;
    member.parameters = target.parameters;
    member.behaviour = target.behaviour;
    if (target.madeBy) member.madeBy = [...(member.madeBy ?? []), ...target.madeBy];
    if (member.wrapped) return;
    if (target.makes) member.makes = target.makes;
    for (const trait of ['wrapped', 'async', 'returnsFunction'] as const)
      if (target[trait]) member[trait] = true;
  };
  for (const declaration of declarations) follow(declaration, []);
  for (const { members = [] } of declarations)
    for (const member of members) follow(member, members);
}
