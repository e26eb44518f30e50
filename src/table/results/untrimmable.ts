import { INSTALL_ITS_PACKAGE } from '../../base/runtime.js';
import type { Place, Problems } from '../../model/problem.js';
import type { JsonTypes } from '../../model/results/as-json.js';
import type { ObjectNode, TypeNode } from '../../model/types/graph.js';
import { alternativesOf, childrenOf, mayBeAbsent } from '../../model/types/walk.js';

/** Where the type that a result is trimmed to comes from. */
export interface TypeSource {
  /** For messages, such as "the result of show". */
  subject: string;
  /** How to give it another type, such as "Declare the result type of show". */
  fix: string;
  /** Its text, unless it is inferred. */
  written: string | undefined;
  /** A `@response` tag, in which a name that cannot be found does not fail the run. */
  isTag?: true;
  place: Place;
}

/** A part of a result, with the keys that lead to it. */
interface Part {
  node: TypeNode;
  path: string[];
  /** It stands in a declaration, and is not inferred. */
  isWritten: boolean;
}

/**
 * Result types such as `unknown` and `Record<string, any>`, by which an author says that any field
 * may be sent.
 */
const OPEN = /^(?:unknown|object|Record<string, *(?:unknown|any)>)(?:\[\])?$/;

/** All the parts of a type, shallowest first. */
function partsIn(root: TypeNode, isWritten: boolean, json: JsonTypes): Part[] {
  const parts: Part[] = [{ node: root, path: [], isWritten }];
  const seen = new Set<string>();
  for (const { node, path, isWritten } of parts) {
    if (node.kind === 'ref' && !seen.has(node.id)) {
      seen.add(node.id);
      parts.push({ node: json.get(node.id).type, path, isWritten: true });
    } else if (node.kind !== 'opaque') {
      for (const [key, child] of childrenOf(node))
        parts.push({ node: child, path: key === undefined ? path : [...path, key], isWritten });
    }
  }
  return parts;
}

/** Whether a part's fields are not known. A field that is declared as `unknown` is meant to be sent whole. */
function isGap({ node, path, isWritten }: Part): boolean {
  return node.kind === 'opaque' || (node.kind === 'unknown' && (!isWritten || path.length === 0));
}

/** Reports the first part of a type that is sent whole, or else a union that a value alone decides. */
export function reportUntrimmable(
  type: TypeNode,
  source: TypeSource,
  json: JsonTypes,
  problems: Problems,
): void {
  const { written, fix, place } = source;
  const subjectAt = (path: string[]): string =>
    path.length > 0
      ? `"${path.join('.')}" in ${source.subject}`
      : source.subject.replace(/^./, (first) => first.toUpperCase());
  if (OPEN.test(written ?? '')) {
    const message = `${subjectAt([])} has the type ${written}, so it is sent untrimmed.`;
    return problems.note('untrimmed-result', place, message, `${fix}.`);
  }

  const parts = partsIn(type, written !== undefined, json);
  const gaps = parts.filter(isGap);
  const gap =
    gaps.find(({ node }) => node.kind === 'opaque' && node.reason === 'unresolved') ?? gaps[0];
  if (!gap) {
    for (const { node, path } of parts) {
      const field = node.kind === 'union' && undecidedFieldIn(node, json);
      if (!field) continue;
      return problems.note(
        'untrimmed-result',
        place,
        `${subjectAt(path)} is a union in which one member has all the fields of another, so "${field}" is sent whenever a value fits the larger.`,
        'To decide it in the handler, give the members a literal field or statuses of their own, or build the smaller one with only its fields.',
      );
    }
    return;
  }
  const { node } = gap;
  const subject = subjectAt(gap.path);
  if (node.kind !== 'opaque') {
    problems.warn(
      'untrimmed-result',
      place,
      `${subject} has the type any or unknown, so it is sent untrimmed.`,
      `${fix}, or write unknown there to send all of it.`,
    );
  } else if (node.reason === 'unresolved') {
    problems[source.isTag ? 'warn' : 'error'](
      'untrimmed-result',
      node.name && !source.isTag ? (node.place ?? place) : place,
      `${subject} has ${node.name ? `the type ${node.name}, which` : 'a type that'} cannot be found, so trimResults cannot tell its fields.`,
      `Import or declare the type, and ${INSTALL_ITS_PACKAGE}`,
    );
  } else {
    problems.warn(
      'untrimmed-result',
      place,
      `${subject} has the type ${node.name}, whose fields cannot be told, so it is sent untrimmed.`,
      `${fix} as the plain data that is to be sent.`,
    );
  }
}

/**
 * A field such as `hash` in `User | (User & { hash: string })`. A row that has it fits both members,
 * whichever the handler meant. Members in a list count as well, as in `User[] | Admin[]`.
 */
function undecidedFieldIn(union: TypeNode, json: JsonTypes): string | undefined {
  const members = alternativesOf(union, json);
  const items = members.flatMap((each) => (each.kind === 'array' ? [each.item] : []));
  const groups = [
    members,
    items.length > 1 ? items.flatMap((each) => alternativesOf(each, json)) : [],
  ];
  for (const group of groups) {
    const objects = group.filter((each) => each.kind === 'object');
    for (const smaller of objects) {
      for (const larger of objects) {
        const extra = larger.fields.find(({ name }) => !fieldIn(smaller, name));
        if (extra && smaller.fields.length > 0 && contains(larger, smaller, json))
          return extra.name;
      }
    }
  }
  return undefined;
}

function fieldIn({ fields }: ObjectNode, name: string): ObjectNode['fields'][0] | undefined {
  return fields.find((field) => field.name === name);
}

/** Whether `larger` has each field of `smaller`, and no literal field tells the two apart. */
function contains(larger: ObjectNode, smaller: ObjectNode, json: JsonTypes): boolean {
  const valuesOf = (type: TypeNode): unknown[] =>
    alternativesOf(type, json).map((each) => (each.kind === 'literal' ? each.value : undefined));
  return smaller.fields.every((field) => {
    const other = fieldIn(larger, field.name);
    if (!other) return false;
    const [own, others] = [valuesOf(field.type), valuesOf(other.type)];
    const isTag = ![...own, ...others].includes(undefined) && !mayBeAbsent(field, json);
    return !isTag || own.some((value) => others.includes(value));
  });
}
