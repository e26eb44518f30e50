import type { ObjectNode, TypeGraph, TypeNode } from '../../model/types/graph.js';
import { textPatternsOf } from '../../model/types/text-pattern.js';
import { alternativesOf, mayBeAbsent } from '../../model/types/walk.js';
import { printable } from '../../text/printable.js';
import { call, literal, propertyKey } from '../code/literals.js';
import { bracketed, type ShapeScope } from './shape-code.js';

type Scope = Omit<ShapeScope, 'graph'> & { graph: Pick<TypeGraph, 'get'> };

/** Whether values of a type hold others. One that does not needs no declaration of its own. */
export function holdsValues(node: TypeNode, graph: Scope['graph']): boolean {
  return alternativesOf(node, graph).some(({ kind }) => /^(?:object|array|tuple)$/.test(kind));
}

function membersCode(node: TypeNode, scope: Scope, isWhole = false): string[] {
  const { graph } = scope;
  switch (node.kind) {
    case 'never':
    case 'undefined':
      return [];
    case 'unknown':
    case 'opaque':
      return [scope.helper('whole')];
    case 'null':
      return [call(scope.helper('exactly'), 'null')];
    case 'literal':
      return [call(scope.helper('exactly'), literal(node.value))];
    case 'ref':
      return holdsValues(node, graph)
        ? [scope.named(node.id)]
        : membersCode(graph.get(node.id)!.type, scope);
    case 'union': {
      const values = node.members.flatMap((member) =>
        member.kind === 'literal' ? literal(member.value) : [],
      );
      const others = node.members.filter((member) => member.kind !== 'literal');
      const codes = new Set(others.flatMap((member) => membersCode(member, scope)));
      return [
        ...(values.length > 0 ? [bracketed(`${scope.helper('exactly')}(`, values, ')')] : []),
        ...codes,
      ];
    }
    case 'boolean':
      return [scope.helper('plainBoolean')];
    case 'string':
    case 'date':
      return [scope.helper('plainText')];
    case 'number':
      return [scope.helper('plainNumber')];
    case 'array':
      return [call(scope.helper('withItems'), allowedFieldsCode(node.item, scope))];
    case 'tuple': {
      const members = [...(node.rest ? [node.rest] : []), ...(node.tail ?? [])];
      const rest = node.rest ? allowedFieldsCode({ kind: 'union', members }, scope) : 'undefined';
      const items = node.items.map((item) => allowedFieldsCode(item, scope));
      return [bracketed(`${scope.helper('withItems')}(`, [rest, ...items], ')')];
    }
    case 'object':
      return [objectCode(node, scope, isWhole)];
    default:
      return [scope.helper('plain')];
  }
}

function anyOf(codes: string[]): string {
  return codes.length === 1 ? codes[0]! : bracketed('[', codes, ']');
}

function objectCode({ fields, index = [] }: ObjectNode, scope: Scope, isWhole: boolean): string {
  const declared = fields.flatMap((field) => {
    const codes = membersCode(field.type, scope);
    if (codes.length === 0) return [];
    if (mayBeAbsent(field, scope.graph)) codes.push(scope.helper('absent'));
    return `${propertyKey(field.name)}: ${anyOf(codes)}`;
  });
  const others = index.flatMap(({ key, value }) => {
    // Record<string, never> has no keys at all.
    if (membersCode(value, scope).length === 0) return [];
    const patterns = alternativesOf(key, scope.graph).flatMap(textPatternsOf);
    const regex = new RegExp(patterns.map((each) => `(?=${each})`).join('') || '^');
    return `[${printable(String(regex))}, ${allowedFieldsCode(value, scope)}]`;
  });
  const parts = [bracketed('{', declared, '}', isWhole), ...others];
  return `${scope.helper('withFields')}(${parts.join(', ')})`;
}

/** The expression that says what is sent of a type, which is as JSON carries it. */
export function allowedFieldsCode(node: TypeNode, scope: Scope, isWhole = false): string {
  const codes = membersCode(node, scope, isWhole);
  return codes.length > 0 ? anyOf(codes) : scope.helper('plain');
}
