import type { Field, TypeNode } from './graph.js';

/** The simplest node for any one of `members`, which keep their order. */
export function unionOf(members: readonly TypeNode[]): TypeNode {
  if (members.length === 1) return members[0]!;
  const all = members.flatMap((member) =>
    member.kind === 'union' && !member.constraints ? member.members : member,
  );
  const isWhole = (node: TypeNode): boolean => Object.keys(node).length === 1;
  const wholes = new Set<string>(all.filter(isWhole).map(({ kind }) => kind));
  if (wholes.has('unknown')) return { kind: 'unknown' };
  const hasBoth = [true, false].every((value) =>
    all.some((node) => node.kind === 'literal' && node.value === value),
  );

  const seen = new Set<string>(['never']);
  const kept: TypeNode[] = [];
  for (let node of all) {
    if (node.kind === 'literal' && typeof node.value === 'boolean' && hasBoth)
      node = { kind: 'boolean' };
    if (node.kind === 'literal' && wholes.has(node.bigint ? 'bigint' : typeof node.value)) continue;
    // Objects are not compared: the comments of their fields may not have been applied yet.
    const key = isWhole(node)
      ? node.kind
      : node.kind === 'literal' || node.kind === 'ref'
        ? JSON.stringify(node)
        : undefined;
    if (key !== undefined && seen.has(key)) continue;
    if (key !== undefined) seen.add(key);
    kept.push(node);
  }
  return kept.length > 1 ? { kind: 'union', members: kept } : (kept[0] ?? { kind: 'never' });
}

/** Sorts the members of a union that have no order of their own: numbers first, and `null` last. */
export function inFixedOrder(members: readonly TypeNode[]): TypeNode[] {
  const rankOf = (node: TypeNode): string | number => {
    if (node.kind === 'literal' && typeof node.value === 'number') return node.value;
    return /^(?:null|undefined)$/.test(node.kind) ? `~${node.kind}` : JSON.stringify(node);
  };
  return members
    .map((node) => ({ node, rank: rankOf(node) }))
    .sort(({ rank: a }, { rank: b }) =>
      (typeof a === typeof b ? a < b : typeof a === 'number') ? -1 : 1,
    )
    .map(({ node }) => node);
}

export function withoutUndefined(node: TypeNode): TypeNode {
  if (node.kind === 'undefined') return { kind: 'never' };
  if (node.kind !== 'union' || node.constraints) return node;
  const defined = node.members.filter(({ kind }) => kind !== 'undefined');
  return defined.length === node.members.length ? node : unionOf(defined);
}

/** JSON has no `undefined`, so a field that may be undefined is one that may be absent. */
export function fieldOf(name: string, declared: TypeNode, isOptional: boolean): Field {
  const type = withoutUndefined(declared);
  return isOptional || type !== declared ? { name, type, optional: true } : { name, type };
}
