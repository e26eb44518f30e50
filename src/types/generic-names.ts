import type { NamedType, TypeGraph, TypeNode } from '../model/types/graph.js';
import { camelCase, capitalize } from '../text/words.js';

type Label = Pick<NamedType, 'id' | 'name'>;

/** How deeply the type arguments of a named type may nest. */
const DEEPEST_ARGUMENTS = 6;

/** The id and the name of a declared type with these arguments; undefined where one of them has no short name. */
export function labelWith(
  bare: Label,
  args: readonly TypeNode[],
  graph: Pick<TypeGraph, 'get'>,
): Label | undefined {
  if (args.length === 0) return bare;
  const all = joined(args, ',', 'And', graph);
  return all && { id: `${bare.id}<${all.id}>`, name: `${bare.name}Of${all.name}` };
}

/** Whether the arguments in an id nest so deeply that they seem to grow without end, as those of `Nest<T[]>` do. */
export function isEndless(id: string): boolean {
  let depth = 0;
  return [...id.replace(/"(?:\\.|[^"\\])*"/g, '')].some(
    (char) => (depth += char === '<' ? 1 : char === '>' ? -1 : 0) > DEEPEST_ARGUMENTS,
  );
}

function joined(
  nodes: readonly TypeNode[],
  sign: string,
  word: string,
  graph: Pick<TypeGraph, 'get'>,
): Label | undefined {
  const labels = nodes.flatMap((node) => labelOf(node, graph) ?? []);
  if (labels.length < nodes.length) return undefined;
  return {
    id: labels.map(({ id }) => id).join(sign),
    name: labels.map(({ name }) => name).join(word),
  };
}

function labelOf(node: TypeNode, graph: Pick<TypeGraph, 'get'>): Label | undefined {
  if (node.constraints) return undefined;
  switch (node.kind) {
    case 'ref':
      return { id: node.id, name: capitalize(graph.get(node.id)!.name) };
    case 'literal': {
      const name = capitalize(camelCase(String(node.value).replace(/^-/, 'minus ')));
      return { id: JSON.stringify(node.value) + (node.bigint ? 'n' : ''), name };
    }
    case 'array': {
      const item = labelOf(node.item, graph);
      return item && { id: `Array<${item.id}>`, name: `${item.name}List` };
    }
    case 'union':
      return node.members.length > 3 ? undefined : joined(node.members, '|', 'Or', graph);
    default:
      return Object.keys(node).length === 1
        ? { id: node.kind, name: capitalize(node.kind) }
        : undefined;
  }
}
