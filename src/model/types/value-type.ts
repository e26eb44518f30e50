import type { TypeGraph, TypeNode } from './graph.js';
import { alternativesOf } from './walk.js';

/** What one value of a request is converted to, where its type is too plain to need a validator. */
export interface ValueType {
  kind: 'string' | 'number' | 'boolean' | 'bigint' | 'literals' | 'unknown';
  literals?: (string | number | boolean)[];
  array?: boolean;
}

/**
 * Undefined where a type says more than a `ValueType` can. `null` and `undefined` are passed over.
 * Text fits `string | number` as a string, and `number | number[]` as a list; JSON stays as it is.
 */
export function valueTypeOf(
  node: TypeNode,
  graph: Pick<TypeGraph, 'get'>,
  isText: boolean,
): ValueType | undefined {
  const all = definedIn(node, graph);
  const lists = all.filter((each) => each.kind === 'array');
  if (lists.length === 0) return scalarTypeOf(all, isText);
  const [list] = lists;
  if (lists.length > 1 || list!.constraints || (!isText && all.length > 1)) return undefined;
  const items = isText ? definedIn(list!.item, graph) : alternativesOf(list!.item, graph);
  const item = scalarTypeOf(items, isText);
  const others = all.filter((each) => each !== list);
  const withOthers = others.length === 0 ? item : scalarTypeOf([...items, ...others], isText);
  const isSame =
    withOthers?.kind === item?.kind && withOthers?.literals?.length === item?.literals?.length;
  return item && isSame ? { ...item, array: true } : undefined;
}

function definedIn(node: TypeNode, graph: Pick<TypeGraph, 'get'>): TypeNode[] {
  return alternativesOf(node, graph).filter(({ kind }) => kind !== 'null' && kind !== 'undefined');
}

function scalarTypeOf(all: readonly TypeNode[], isText: boolean): ValueType | undefined {
  const literals = new Set<string | number | boolean>();
  const kinds = new Set<ValueType['kind']>();
  for (const node of all) {
    if (node.constraints || 'templates' in node || 'bigint' in node) return undefined;
    if (node.kind === 'literal') literals.add(node.value);
    else if (/^(?:string|number|boolean|bigint|unknown)$/.test(node.kind))
      kinds.add(node.kind as ValueType['kind']);
    else return undefined;
  }
  const [kind] = kinds;
  if (kind === undefined)
    return literals.size > 0 ? { kind: 'literals', literals: [...literals] } : undefined;
  if (kinds.has('unknown')) return { kind: 'unknown' };
  if (isText && kinds.has('string')) return { kind: 'string' };
  return kinds.size === 1 && [...literals].every((value) => typeof value === kind)
    ? { kind }
    : undefined;
}
