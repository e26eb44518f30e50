import { constraintsIn } from '../../model/types/constraints.js';
import { sendableMembers } from '../../model/types/contract.js';
import type {
  Field,
  IndexSignature,
  ObjectNode,
  TupleNode,
  TypeGraph,
  TypeNode,
} from '../../model/types/graph.js';
import {
  alternativesOf,
  defaultOf,
  discriminatorOf,
  mayBeAbsent,
  childrenOf,
} from '../../model/types/walk.js';
import { printable } from '../../text/printable.js';
import { listed } from '../code/layout.js';
import { array, call, literal, object, propertyKey, quote } from '../code/literals.js';

/** What the code of a validator needs from the file that it stands in. */
export interface ShapeScope {
  graph: Pick<TypeGraph, 'get'>;
  helper(name: string): string;
  /** The code for a named type. */
  named(id: string): string;
}

const SIMPLE = {
  unknown: 'anything',
  never: 'nothing',
  undefined: 'nothing',
  null: 'aNull',
  string: 'aString',
  number: 'aNumber',
  boolean: 'aBoolean',
  bigint: 'aBigint',
  date: 'aDate',
  file: 'aFile',
};

/** A line is broken where it would be longer than this, not counting its indentation. */
const WIDTH = 76;

/** Items between two brackets, on one line where they fit and `isBlock` is not set. */
export function bracketed(
  opening: string,
  items: readonly string[],
  closing: string,
  isBlock = false,
): string {
  const spansLines = items.some((item) => item.includes('\n'));
  return listed(
    opening,
    items,
    closing,
    isBlock || spansLines ? 0 : WIDTH + opening.length + closing.length,
  );
}

/** The expression that checks a value against a type. `isWhole` sets an object's fields on lines of their own. */
export function shapeCode(node: TypeNode, scope: ShapeScope, isWhole = false): string {
  const bare = bareCode(node, scope, isWhole);
  if (!node.constraints && !('templates' in node)) return bare;
  const templates = node.kind === 'string' ? (node.templates ?? []) : [];
  const rules = [
    ...templates.map(({ texts, holes }) =>
      call(scope.helper('templated'), array(texts.map(quote)), array(holes.map(quote))),
    ),
    ...constraintsIn(node.constraints).flatMap(({ rule, limit }) => {
      const [name, ...args] = rule(limit) ?? [];
      if (name === undefined) return [];
      const codes = args.map((arg) =>
        arg instanceof RegExp ? printable(String(arg)) : literal(arg),
      );
      return codes.length > 0 ? call(scope.helper(name), ...codes) : scope.helper(name);
    }),
  ];
  return rules.length > 0
    ? listed(`${scope.helper('limited')}(`, [bare, ...rules], ')', WIDTH + 8)
    : bare;
}

function bareCode(node: TypeNode, scope: ShapeScope, isWhole: boolean): string {
  switch (node.kind) {
    case 'ref':
      return scope.named(node.id);
    case 'literal':
      return call(scope.helper('oneOf'), valueCode(node));
    case 'union':
      return unionCode(node.members, scope);
    case 'array':
      return call(scope.helper('arrayOf'), shapeCode(node.item, scope));
    case 'tuple':
      return tupleCode(node, scope);
    case 'object':
      return objectCode(node, scope, isWhole);
    case 'opaque':
      return scope.helper('nothing');
    default:
      return scope.helper(SIMPLE[node.kind]);
  }
}

function valueCode({ value, bigint }: Extract<TypeNode, { kind: 'literal' }>): string {
  return bigint ? `BigInt(${quote(String(value))})` : literal(value);
}

function tupleCode({ items, required, rest, tail }: TupleNode, scope: ShapeScope): string {
  const list = (nodes: TypeNode[]): string =>
    bracketed(
      '[',
      nodes.map((each) => shapeCode(each, scope)),
      ']',
    );
  const traits = object([
    ['required', required < items.length ? String(required) : undefined],
    ['more', rest && shapeCode(rest, scope)],
    ['tail', tail && list(tail)],
  ]);
  return call(scope.helper('tupleOf'), list(items), traits);
}

function objectCode(
  { fields, index = [] }: ObjectNode,
  scope: ShapeScope,
  isWhole: boolean,
): string {
  const [first, second] = index;
  if (fields.length === 0 && !first) return scope.helper('anyButNull');
  const valuesCode = ({ key, value }: IndexSignature): string =>
    key.constraints
      ? call(scope.helper('keyedBy'), shapeCode(key, scope), shapeCode(value, scope))
      : shapeCode(value, scope);
  if (fields.length === 0 && !second && first!.key.kind === 'string' && !first!.key.templates)
    return call(scope.helper('recordOf'), valuesCode(first!));
  const declared = bracketed(
    '{',
    fields.map((field) => `${propertyKey(field.name)}: ${fieldCode(field, scope)}`),
    '}',
    isWhole,
  );
  // A key's type says which fields a signature covers. Its constraints then refuse some of those.
  const signatures = index.map((each) =>
    array([shapeCode({ ...each.key, constraints: undefined }, scope), valuesCode(each)]),
  );
  const others = signatures.length > 0 ? `, ${call(scope.helper('indexed'), ...signatures)}` : '';
  return `${scope.helper('objectOf')}(${declared}${others})`;
}

function fieldCode(field: Field, scope: ShapeScope): string {
  const shape = shapeCode(field.type, scope);
  const isOptional = mayBeAbsent(field, scope.graph);
  const value = defaultOf(field, scope.graph);
  if (value === undefined) return isOptional ? call(scope.helper('optional'), shape) : shape;
  const fallback = literal(value).replace(/^\{[^]*/, '($&)');
  return call(
    scope.helper('withDefault'),
    shape,
    `() => ${fallback}`,
    isOptional ? "'optional'" : undefined,
  );
}

/** Whether a value of a type may be an object, or a list with objects in it. */
function holdsFields(
  node: TypeNode,
  graph: ShapeScope['graph'],
  seen = new Set<string>(),
): boolean {
  if (node.kind === 'object' || node.kind === 'unknown') return true;
  if (node.kind === 'opaque' || (node.kind === 'ref' && seen.has(node.id))) return false;
  if (node.kind === 'ref') return holdsFields(graph.get(node.id)!.type, graph, seen.add(node.id));
  return childrenOf(node).some(([, child]) => holdsFields(child, graph, seen));
}

/** How many of a union's members could each drop a field that another declares. `A | A[]` has one. */
function countHolders(members: readonly TypeNode[], graph: ShapeScope['graph']): number {
  const items = members
    .filter((member) => holdsFields(member, graph))
    .map((member) => (member.kind === 'array' ? member.item : member));
  return new Set(items.map((item) => (item.kind === 'ref' ? item.id : item))).size;
}

function unionCode(all: readonly TypeNode[], scope: ShapeScope): string {
  const { graph } = scope;
  const sendable = sendableMembers(all, graph);
  const members = sendable.filter(({ kind }) => kind !== 'undefined' && kind !== 'null');
  const literals = members.flatMap((member) =>
    member.kind === 'literal' && !member.constraints ? member : [],
  );
  const others = members.filter((member) => !(literals as TypeNode[]).includes(member));
  const codes: string[] = [];
  if (literals.length > 0)
    codes.push(bracketed(`${scope.helper('oneOf')}(`, literals.map(valueCode), ')'));

  const objects = others.filter((member) =>
    alternativesOf(member, graph).every(({ kind }) => kind === 'object'),
  );
  const tag = discriminatorOf(objects, graph);
  for (const member of others)
    if (!tag || !objects.includes(member)) codes.push(shapeCode(member, scope));
  if (tag) {
    const cases = objects.map((member, at) => {
      const values = tag.values[at]!;
      return array([literal(values.length === 1 ? values[0]! : values), shapeCode(member, scope)]);
    });
    codes.push(bracketed(`${scope.helper('taggedBy')}(`, [quote(tag.name), ...cases], ')'));
  }

  const hasNull = sendable.some(({ kind }) => kind === 'null');
  if (codes.length === 0) return scope.helper(hasNull ? 'aNull' : 'nothing');
  // The members of `taggedBy` count as one, since their tag chooses among them.
  const union = countHolders(others, graph) > (tag ? objects.length : 1) ? 'overlapping' : 'anyOf';
  const code = codes.length === 1 ? codes[0]! : bracketed(`${scope.helper(union)}(`, codes, ')');
  return hasNull ? call(scope.helper('nullable'), code) : code;
}
