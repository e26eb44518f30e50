import type { Field, JsonValue, NamedType, ObjectNode, TypeGraph, TypeNode } from './graph.js';

/** A node's children, each with the key that it adds to a value's path, such as a field's name. */
export function childrenOf(node: TypeNode): [step: string | undefined, child: TypeNode][] {
  switch (node.kind) {
    case 'array':
      return [['*', node.item]];
    case 'union':
      return node.members.map((member) => [undefined, member]);
    case 'tuple':
      return [...node.items, ...(node.rest ? [node.rest] : []), ...(node.tail ?? [])].map(
        (item, index) => [index < node.items.length ? String(index) : '*', item],
      );
    case 'object':
      return [
        ...node.fields.map(({ name, type }): [string, TypeNode] => [name, type]),
        ...(node.index ?? []).map(({ value }): [string, TypeNode] => ['*', value]),
      ];
    case 'opaque':
      return [...(node.args ?? []), ...(node.json ? [node.json] : [])].map((inner) => [
        undefined,
        inner,
      ]);
    default:
      return [];
  }
}

/** The ids that a node refers to, without following them. */
export function refsIn(node: TypeNode, found = new Set<string>()): Set<string> {
  if (node.kind === 'ref') found.add(node.id);
  else for (const [, child] of childrenOf(node)) refsIn(child, found);
  return found;
}

/** The named types that some nodes lead to, nearest first. */
export function reachedFrom(nodes: Iterable<TypeNode>, graph: Pick<TypeGraph, 'get'>): NamedType[] {
  const ids = new Set<string>();
  for (const node of nodes) refsIn(node, ids);
  const reached: NamedType[] = [];
  for (const id of ids) {
    const named = graph.get(id)!;
    reached.push(named);
    refsIn(named.type, ids);
  }
  return reached;
}

/**
 * Flattens unions and follows refs. Each alternative also has the constraints of the unions and
 * refs around it.
 */
export function alternativesOf(node: TypeNode, graph: Pick<TypeGraph, 'get'>): TypeNode[] {
  if (node.kind !== 'ref' && node.kind !== 'union') return node.kind === 'never' ? [] : [node];
  const inner =
    node.kind === 'ref'
      ? alternativesOf(graph.get(node.id)!.type, graph)
      : node.members.flatMap((member) => alternativesOf(member, graph));
  if (!node.constraints) return inner;
  return inner.map((each) => ({
    ...each,
    constraints: { ...each.constraints, ...node.constraints },
  }));
}

export function admitsUndefined(node: TypeNode, graph: Pick<TypeGraph, 'get'>): boolean {
  return alternativesOf(node, graph).some(({ kind }) => kind === 'undefined');
}

export function mayBeAbsent(field: Field, graph: Pick<TypeGraph, 'get'>): boolean {
  return field.optional ?? admitsUndefined(field.type, graph);
}

/** A field's own `@default`, or else that of the alias that it is declared as. */
export function defaultOf(field: Field, graph: Pick<TypeGraph, 'get'>): JsonValue | undefined {
  let holder: Field | NamedType = field;
  while (holder.default === undefined && holder.type.kind === 'ref')
    holder = graph.get(holder.type.id)!;
  return holder.default;
}

/** The field whose value tells the members of a union apart. */
export interface Discriminator {
  name: string;
  /** For each member, the values that select it. No value selects two. */
  values: (string | number | boolean)[][];
}

/** Undefined unless there are several members, and each is an object with a required literal field. */
export function discriminatorOf(
  members: readonly TypeNode[],
  graph: Pick<TypeGraph, 'get'>,
): Discriminator | undefined {
  const opened = members.map((member) => alternativesOf(member, graph));
  const first = opened[0]?.[0];
  if (members.length < 2 || first?.kind !== 'object') return undefined;
  if (opened.flat().some(({ kind }) => kind !== 'object')) return undefined;

  const literalsOf = (object: TypeNode, name: string): Discriminator['values'][0] | undefined => {
    const field = (object as ObjectNode).fields.find((each) => each.name === name);
    if (!field || field.optional || defaultOf(field, graph) !== undefined) return undefined;
    const all = alternativesOf(field.type, graph);
    const values = all.flatMap((each) =>
      each.kind === 'literal' && !each.bigint ? each.value : [],
    );
    return values.length === all.length ? values : undefined;
  };
  for (const { name } of first.fields) {
    const found = opened.map((objects) => objects.map((object) => literalsOf(object, name)));
    if (found.flat().includes(undefined)) continue;
    const values = found.map((lists) => [...new Set(lists.flatMap((list) => list!))]);
    // As text, since a form does not tell 1 from "1".
    if (new Set(values.flat().map(String)).size === values.flat().length) return { name, values };
  }
  return undefined;
}

/** Whether a type has a name that was not found. It follows no reference. */
export function hasUnresolved(node: TypeNode): boolean {
  return (
    (node.kind === 'opaque' && node.reason === 'unresolved') ||
    childrenOf(node).some(([, child]) => hasUnresolved(child))
  );
}
