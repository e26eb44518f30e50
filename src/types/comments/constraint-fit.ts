import { CONSTRAINT_NAMES, CONSTRAINTS, constraintsIn } from '../../model/types/constraints.js';
import type { ConstraintName } from '../../model/types/constraints.js';
import { FORMATS, type FormatName } from '../../model/types/formats.js';
import type { TagIssue, TypeGraph, TypeNode } from '../../model/types/graph.js';
import { alternativesOf } from '../../model/types/walk.js';

/** The usual pair of bounds for a kind of value, such as "@minItems and @maxItems" for an array. */
function boundsOf(kind: string): string | undefined {
  const upper = CONSTRAINT_NAMES.find(
    (name) => CONSTRAINTS[name].appliesTo === kind && CONSTRAINTS[name].lowerBound,
  );
  return upper && `@${CONSTRAINTS[upper].lowerBound} and @${upper}`;
}

function kindOf(node: TypeNode): string {
  if (node.kind === 'literal') return node.bigint ? 'number' : typeof node.value;
  return node.kind === 'bigint' ? 'number' : node.kind === 'tuple' ? 'array' : node.kind;
}

/** The formats that also fit a second kind of value. */
const ALSO_FOR: Partial<Record<FormatName, string>> = {
  date: 'date',
  'date-time': 'date',
  binary: 'file',
  int64: 'string',
  uint64: 'string',
};

/**
 * Why the constraint `name` of a node cannot stay, as `@minLength` cannot on a number. `tag` is its
 * spelling in the comment, and `holder` the name of the field or alias.
 */
export function misfitOf(
  node: TypeNode,
  { name, tag, holder }: { name: ConstraintName; tag: string; holder: string },
  graph: Pick<TypeGraph, 'get'>,
): Omit<TagIssue, 'place'> | undefined {
  const constraints = node.constraints!;
  const alternatives = alternativesOf(node, graph);
  const kinds = new Set(alternatives.map(kindOf));
  // A type that cannot be read has an error of its own.
  if (kinds.has('opaque')) return undefined;
  const { appliesTo: wanted, lowerBound: least } = constraintsIn(constraints).find(
    (each) => each.name === name,
  )!;
  if (kinds.has(wanted) || (name === 'format' && kinds.has(ALSO_FOR[constraints.format!]!))) {
    const isEmpty = least && (constraints[least] as number) > (constraints[name] as number);
    const message = `No value of "${holder}" fits both @${least} and @${name}.`;
    return isEmpty ? { message, hint: 'Swap them.' } : undefined;
  }
  const itemKinds = alternatives.flatMap((each) =>
    each.kind === 'array' ? alternativesOf(each.item, graph).map(kindOf) : [],
  );
  const bounds = /min|max/i.test(name) && [...kinds].map(boundsOf).find(Boolean);
  const subject = tag === 'format' ? `@format ${constraints.format}` : `@${tag}`;
  return {
    message: `${subject} is for ${wanted === 'array' ? 'an' : 'a'} ${wanted}, which "${holder}" is not.`,
    hint: itemKinds.includes(wanted)
      ? 'To constrain its items, put the tag on a type alias and make an array of that.'
      : bounds
        ? `Its bounds are ${bounds}.`
        : 'Remove the tag, or change the type.',
  };
}

/** Spells out what a format such as `int32` implies: a whole number, or digits where it is on a string. */
export function addImplied(node: TypeNode, graph: Pick<TypeGraph, 'get'>): void {
  const { constraints } = node;
  if (!constraints?.format || !FORMATS[constraints.format].isInteger) return;
  const kinds = alternativesOf(node, graph).map(kindOf);
  if (kinds.includes('number')) constraints.integer = true;
  else constraints.pattern ??= `^${constraints.format.startsWith('u') ? '' : '-?'}\\d{1,20}$`;
}
