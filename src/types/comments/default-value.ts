import { isRecord } from '../../base/collections.js';
import { constraintsIn, type Constraints } from '../../model/types/constraints.js';
import type { JsonValue, TypeGraph, TypeNode } from '../../model/types/graph.js';
import { alternativesOf, defaultOf, mayBeAbsent } from '../../model/types/walk.js';
import { parsedJson } from './field-comment.js';

type Graph = Pick<TypeGraph, 'get'>;

/** What the text of a `@default` stands for in a type: JSON, quoted text, or bare text. */
export function defaultFor(text: string, type: TypeNode, graph: Graph): JsonValue | undefined {
  const line = text.split('\n')[0]!.replace(/^`(.*)`$/, '$1');
  const asJson = (source: string): JsonValue | undefined =>
    parsedJson(source.replace(/'([^'"\\]*)'/g, '"$1"'));
  const readings = [
    parsedJson(text),
    parsedJson(line),
    asJson(line),
    line.replace(/(?<=^-?\d+)n$/, ''),
  ];
  // Text that is quoted, or is code such as now(), is never taken as it stands.
  if (line === '' || /^['"[{]|\)$/.test(line)) readings.pop();
  return readings.find((value) => value !== undefined && holds(type, value, graph));
}

/** Whether a value, as JSON would carry it, is of a type. */
export function holds(type: TypeNode, value: JsonValue, graph: Graph): boolean {
  return alternativesOf(type, graph).some(
    (node) =>
      isOfKind(node, value, graph) &&
      isWithin(node.constraints ?? {}, node.kind === 'date' ? new Date(value as string) : value),
  );
}

function isOfKind(node: TypeNode, value: JsonValue, graph: Graph): boolean {
  switch (node.kind) {
    case 'unknown':
      return true;
    case 'null':
      return value === null;
    case 'literal':
      return node.value === (node.bigint && typeof value === 'number' ? String(value) : value);
    case 'bigint':
      return typeof value === 'string' ? /^-?\d+$/.test(value) : Number.isSafeInteger(value);
    case 'date':
      return typeof value === 'string' && /^\d{4}-/.test(value) && !Number.isNaN(Date.parse(value));
    case 'array':
      return Array.isArray(value) && value.every((item) => holds(node.item, item, graph));
    case 'tuple': {
      const { items, required, rest, tail = [] } = node;
      if (!Array.isArray(value) || value.length < required + tail.length) return false;
      return value.every((item, index) => {
        const type = tail[index - value.length + tail.length] ?? items[index] ?? rest;
        return type !== undefined && holds(type, item, graph);
      });
    }
    case 'object':
      return (
        isRecord(value) &&
        node.fields.every((field) =>
          Object.hasOwn(value, field.name)
            ? holds(field.type, value[field.name]!, graph)
            : mayBeAbsent(field, graph) || defaultOf(field, graph) !== undefined,
        )
      );
    default:
      return typeof value === node.kind;
  }
}

function isWithin(constraints: Constraints, value: JsonValue | Date): boolean {
  const isList = Array.isArray(value);
  if (typeof value !== 'string' && typeof value !== 'number' && !isList && !(value instanceof Date))
    return true;
  const kind = isList ? 'array' : value instanceof Date ? 'date' : typeof value;
  return constraintsIn(constraints).every(
    ({ appliesTo, allows, limit }) => appliesTo !== kind || !allows || allows(value, limit),
  );
}
